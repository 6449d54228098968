"""The window opens what format version 1 saved. tests/install/run uses this too."""
import harness

SAMPLES = harness.SOURCE / "tests/compatibility/1"


def test_a_draft_is_recovered(app):
    app.write(".state/imminent/drafts/unsaved.draft", (SAMPLES / "unsaved.draft").read_bytes())
    app.start("--example", "gpt")
    app.press("Recover")
    app.wait_for_title("Café queue")
    assert app.text_view().text == "# Unsaved: déjà vu\natomic Idle { }\n"


harness.main()
