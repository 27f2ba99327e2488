"""How an error quotes text that would not show."""

from differential.model_case import ModelCase


class Quoting(ModelCase):
    def test_invisible_characters_are_named(self):
        for code in (0x85, 0xAD, 0x34F, 0x61C, 0x180E, 0x200D, 0x2028, 0x2060, 0x3000, 0x3164,
                     0xFE0F, 0xFEFF, 0xE0041):
            self.assert_refuses(f": 'a<U+{code:04X}>b'", "rat", f"a{chr(code)}b")

    def test_their_visible_neighbours_are_not(self):
        for code in 0xA1, 0x2010, 0x2030, 0x2070, 0x3001, 0xFE10, 0xFFFD, 0x1F600, 0xF0000:
            self.assert_refuses(f": 'a{chr(code)}b'", "rat", f"a{chr(code)}b")

    def test_controls_are_shown_as_bytes(self):
        self.assert_refuses(r": 'a\x1B\x7Fb'", "rat", "a\x1b\x7fb")
