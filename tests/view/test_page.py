"""The page in a real browser."""

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

import symtruss
from tests.helpers import MOVING, edited_text

POSTS = '{ group = "post", ends = ["L[i]", "U[i]"], for = "i = 1..n" },'


class Page:
    def __init__(self, browser, address, width=1280):
        self.browser = browser
        browser.set_window_size(width, 900)
        browser.get(address)

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def until(self, condition):
        return WebDriverWait(self.browser, 90, 0.02).until(lambda _: condition())

    def says(self, selector, words):
        return self.until(lambda: words in self[selector].text)

    def has_bars(self, number):
        return self.until(lambda: len(self.all(".bar")) == number)

    @property
    def formula(self):
        return self["#formula"].get_attribute("textContent")


@pytest.mark.slow
def test_edit_break_and_mend(browser, serve, tmp_path):
    file = tmp_path / "truss.toml"
    file.write_text(edited_text("cantilever"))
    page = Page(browser, serve("truss.toml"))
    page.has_bars(12) and page.says("#standing", "Proved") and page.says("#sections", "For n ≥ 1.")
    first = page.formula
    assert page.all("#plot circle")
    assert "EF" in first

    (tmp_path / "new").write_text(edited_text("cantilever", ('"i*a", "h"', '"i*a", "7*h"')))
    (tmp_path / "new").replace(file)  # as many editors save
    page.says("#drawing", "7h")
    assert page.formula != first  # at once, long before the new one is there
    page.until(lambda: "343" in page.formula)

    file.write_text(edited_text("cantilever", (POSTS, POSTS.replace("U[i]", "U[i+1]"))))
    page.says("#fault", "bars, rule")
    assert "7h" in page["#drawing"].text
    assert not page.formula
    assert not page["#standing"].text
    file.write_text("nodes = [")
    page.says("#fault", "not valid TOML")

    file.write_text(edited_text("cantilever", (POSTS, "")))
    page.has_bars(9) and page.says("#refusal", "mechanism")
    swung = page["#moving"].get_attribute("d")
    page.until(lambda: page["#moving"].get_attribute("d") != swung)

    file.write_text(edited_text("cantilever"))
    page.has_bars(12) and page.until(lambda: page.formula == first)
    assert not page["#fault"].is_displayed()
    assert [each.name for each in tmp_path.iterdir()] == ["truss.toml"]


@pytest.mark.slow
def test_by_keyboard_in_a_narrow_window(browser, serve, tmp_path):
    title = "<img src=x onerror=document.title=1> & <b>"
    text = edited_text("pratt", *MOVING, ('title = "', f'title = "{title} '), ('"bottom"', '"<i>low</i>"'))
    (tmp_path / "truss.toml").write_text(text)
    page = Page(browser, serve("truss.toml"), 400)
    page.has_bars(25)
    page["#slider-n"].send_keys(Keys.ARROW_RIGHT)
    page.has_bars(33)
    Select(page["#load"]).select_by_value("moving")
    Select(page["#result"]).select_by_value("chord")
    page["#value-h"].send_keys("2*a")
    page.until(lambda: page.all("#fix-k"))[0].send_keys(Keys.SPACE)
    page.until(lambda: "k=" in page["#command"].get_attribute("textContent") and page["#report"].is_enabled())
    page["#reproduce summary"].send_keys(Keys.ENTER)
    assert page["#command"].text == "symtruss derive truss.toml --load moving --result chord --set k=3 --set 'h=2*a'"
    page["#drawing"].send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    page.says("#bar", "L[1] - L[2]: group <i>low</i> (bars, rule 1), i = 2\nS = ")
    assert page["h1"].text.startswith(title)
    assert not page.all("img, b, i")
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")

    browser.execute_cdp_cmd(
        "Browser.grantPermissions", {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
    )
    page["[value=maple]"].send_keys(Keys.ENTER)
    page.says("#copied", "Copied")
    assert "chord :=" in browser.execute_async_script("navigator.clipboard.readText().then(arguments[0])")
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page["#report"].send_keys(Keys.ENTER)
    page.until((tmp_path / "report.html").exists)
    assert "&lt;img" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_catalogue_leads_to_a_space_truss_that_turns(browser, serve):
    page = Page(browser, serve())
    page.until(lambda: len(page.all("#catalogue svg[viewBox]")) == len(symtruss.catalogue()))
    page["a[href$='=space-girder']"].click()
    page.until(lambda: page.all(".bar"))
    page["[value=forces]"].click()
    page.says("#drawing", "tension")
    before = page["#drawing"].get_dom_attribute("viewBox")
    ActionChains(browser).drag_and_drop_by_offset(page["#drawing"], 40, 10).perform()
    page.until(lambda: page["#drawing"].get_dom_attribute("viewBox") != before)
    fetched = browser.execute_script("return performance.getEntriesByType('resource').map(each => each.name)")
    assert fetched
    assert all(each.startswith("http://127.0.0.1:") for each in fetched)


def test_a_tie_acts_on_the_drawing_and_on_the_formula(browser, serve):
    page = Page(browser, serve("portal-frame"))
    page.until(lambda: page.all("#tie-m"))[0].send_keys("n-3")
    page.says("#sections", "For n ≥ 4.")
    assert page["#value-m"].get_attribute("value") == str(int(page["#value-n"].get_attribute("value")) - 3)


@pytest.mark.slow
def test_a_mode_is_offered_for_a_frequency_and_swings(browser, serve):
    page = Page(browser, serve("pratt"))
    page.has_bars(25)
    assert not page["#mode"].is_displayed()
    page["#result"].send_keys("du")
    page.until(page["#mode"].is_displayed)
    page["#mode"].send_keys("2")
    page.says("#drawing", "mode 2 of 5")
    assert page.all("#moving")
    page.says("#sections", "second order")
