"""The page that --html writes, in Debian's Chromium. Only the gate runs this, through ci/browser."""

import re

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from support import ROOT
from test_html import FAULTY, HOSTILE, SHOWN, PageTest

COLOURS = """
const clear = (colour) => colour === "rgba(0, 0, 0, 0)";
const behind = (each) => {
  const colour = getComputedStyle(each).backgroundColor;
  return clear(colour) ? behind(each.parentElement) : colour;
};
const elements = document.body.querySelectorAll(":not(script)");
return Array.from(elements, (each) => [getComputedStyle(each).color, behind(each)]);
"""


def luminance(colour):
    parts = [int(part) / 255 for part in re.findall(r"\d+", colour)]
    red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


class Browser(PageTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        # Its sandbox does not start for root, and a container has little shared memory.
        for argument in ("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu"):
            options.add_argument(argument)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        # A script's error shows here, and so does whatever the page tries to load.
        self.assertEqual(self.browser.get_log("browser"), [])

    def show(self, width=1280, scheme="light", scripts=True):
        emulate = self.browser.execute_cdp_cmd
        emulate("Emulation.setDeviceMetricsOverride", dict(width=width, height=900, deviceScaleFactor=1, mobile=False))
        emulate("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        emulate("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        self.browser.get((self.dir / "page.html").as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def press(self, *keys):
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def tab_to(self, text):
        for _ in range(30):
            self.press(Keys.TAB)
            if self.browser.switch_to.active_element.text == text:
                return
        self.fail(f"the keyboard does not reach {text}")

    def steps(self):
        return [cell.text for cell in self.all("[aria-current] td:first-child")]

    def test_a_run_is_stepped_by_keys_and_by_buttons(self):
        self.page(f"{FAULTY} --spec 3", 1)
        self.show()
        self.tab_to("Next →")
        self.press(Keys.ENTER, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
        self.assertEqual(self.all(".status")[0].text, "Step 3 of 5: STORE 0; Reg 0: HAN Outermost → VAL 0")
        for key, step in ((Keys.ARROW_LEFT, "2"), (Keys.END, "5"), (Keys.ARROW_RIGHT, "5"), (Keys.HOME, "0")):
            self.press(key)
            self.assertEqual(self.steps(), [step, "0"])
        self.all(".run:last-child button")[3].click()
        self.assertEqual(self.steps(), ["0", "1"])
        left, right = (run.rect for run in self.all(".run"))
        self.assertEqual(left["y"], right["y"])
        self.assertLess(left["x"] + left["width"], right["x"])

    def test_the_command_is_copied(self):
        command = self.page(f"{FAULTY} --spec 4", 1).texts("command")[0]
        self.show()
        self.tab_to("Copy")
        self.press(Keys.ENTER)
        self.browser.execute_script("document.body.appendChild(document.createElement('textarea')).focus()")
        webdriver.ActionChains(self.browser).key_down(Keys.CONTROL).send_keys("v").key_up(Keys.CONTROL).perform()
        self.assertEqual(self.all("textarea")[0].get_property("value"), command)

    def test_without_scripts_every_step_shows_and_no_button(self):
        self.page(f"{FAULTY} --spec 4", 1)
        self.show(scripts=False)
        self.assertEqual(self.all("button"), [])
        self.assertEqual([cell.text for cell in self.all(".step th")][2:], ["LOAD 0", "STORE 0", "LOAD 0", "ADD 0"])

    def test_a_step_of_a_proof_leads_to_its_equation(self):
        self.page(f"prove '{ROOT}/specs/Arith.hs' --seed 1", 0)
        self.show(scripts=False)
        self.tab_to("definition of comp")
        self.press(Keys.ENTER)
        (target,) = self.all(":target")
        self.assertRegex(target.text, r"comp \(Val n\) .*= LOAD n c")

    def test_what_a_program_prints_stays_text(self):
        self.answering("b'%d' % n", repr(HOSTILE))
        self.show()
        self.assertIn("1 failed", self.browser.title)
        self.assertEqual(self.all("samp")[0].text, SHOWN)
        self.assertEqual((len(self.all("script")), self.all("img")), (1, []))

    def test_it_fits_a_narrow_screen_and_is_legible_in_light_and_dark(self):
        for arguments, status in ((FAULTY, 1), (f"prove '{ROOT}/specs/Lambda.hs' --seed 1", 0), ("--spec 99", 2)):
            self.page(arguments, status)
            for scheme in ("light", "dark"):
                self.show(320, scheme)
                self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 320)
                for ink, paper in {tuple(pair) for pair in self.browser.execute_script(COLOURS)}:
                    low, high = sorted(luminance(colour) + 0.05 for colour in (ink, paper))
                    self.assertGreaterEqual(high / low, 4.5, (scheme, ink, paper))
                    self.assertEqual(luminance(paper) < 0.5, scheme == "dark")
