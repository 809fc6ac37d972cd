import os
import shutil
import signal
import subprocess
import sys

import pytest

QUIET = "--disable-background-networking --disable-component-update --disable-sync --disable-quic --no-first-run"


@pytest.fixture
def serve(tmp_path):
    """Starts `symtruss view` in an empty folder, and gives its address. Afterwards Ctrl-C must end it cleanly."""
    started = []

    def start(*arguments):
        line = [sys.executable, "-m", "symtruss", "view", "--no-browser", *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen(line, cwd=tmp_path, start_new_session=True, **pipes))
        return started[-1].stdout.readline().strip()

    yield start
    for process in started:
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=30), process.returncode) == (("", ""), 0)


@pytest.fixture(scope="session")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("the live page is tried in a browser: install chromium and chromium-driver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    for argument in ("--headless", "--disable-gpu", "--disable-dev-shm-usage", *QUIET.split(), *as_root):
        options.add_argument(argument)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened
