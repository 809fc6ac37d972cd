"""Mathematics in MathML, which browsers show without scripts or fonts from elsewhere."""

from html import escape

from symtruss.output.printers.typeset import Typesetter


class MathML(Typesetter):
    language = "HTML"

    def digits(self, digits: str) -> str:
        return f"<mn>{digits.replace('-', '−')}</mn>"

    def word(self, word: str) -> str:
        slanted = ' class="word"' * (len(word) > 1)
        return self.digits(word) if word.isdigit() else f"<mi{slanted}>{escape(word)}</mi>"

    def sign(self, sign: str, prefix: bool = False) -> str:
        if sign in ("π", "∞", "ⅈ", ""):
            return f"<mi>{sign}</mi>"
        tight = ' form="prefix" lspace="0" rspace="0"' * (prefix or sign == "/")
        return f"<mo{tight}>{escape(sign).replace('-', '−')}</mo>"

    def text(self, words: str) -> str:
        return f"<mtext>{escape(words).replace(' ', '&#160;')}</mtext>"

    def gap(self, wide: bool = False) -> str:
        return f'<mspace width="{2 if wide else 0.17}em"></mspace>'

    def fraction(self, above: str, below: str) -> str:
        return f"<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>"

    def script(self, base: str, script: str, is_raised: bool) -> str:
        return "<{0}><mrow>{1}</mrow><mrow>{2}</mrow></{0}>".format("msup" if is_raised else "msub", base, script)

    def root(self, radicand: str) -> str:
        return f"<msqrt>{radicand}</msqrt>"

    def function(self, name: str, argument: str) -> str:
        return f"<mi>{name}</mi>{argument}"

    def summation(self, below: str, above: str) -> str:
        return f"<munderover><mo>∑</mo><mrow>{below}</mrow><mrow>{above}</mrow></munderover>"

    def fenced(self, inside: str, fences: str, is_tall: bool) -> str:
        first, second = (_fence(fence, is_tall) for fence in fences)
        return f"<mrow>{first}{inside}{second}</mrow>"

    def loose_bracket(self, bracket: str) -> str:
        return _fence(bracket, False)


def _fence(fence: str, stretchy: bool) -> str:
    return f'<mo stretchy="{str(stretchy).lower()}" lspace="0" rspace="0">{fence}</mo>'
