"""The Marking view: from a course system's zip to a failure's moment, and to a spreadsheet."""
import csv
import re
import zipfile

import harness

SERVER = """atomic Server(service: real = 5) {
  inport in: int
  outport out: int
  phases passive, busy
  state job: int
  external { on in(j) { if phase == passive { job = j; hold busy for service } } }
  output { send out(job) }
}
"""
CHECKS = """
test "serves" for Server() { at 0 send in(1); at 5 expect out(1) }
test "drops a <second> job" for Server() { at 2 send in(1); at 2 send in(2); at 7 expect out(1) }
property "keeps its job" for Server() {
  offer in(1) every 2
  phase == busy leads to phase == passive within 5
}
"""
GREEDY = SERVER.replace("if phase == passive", "if true")


def test_a_class_is_marked(app):
    with zipfile.ZipFile(app.folder / "class.zip", "w") as archive:
        for number, (student, name, text) in enumerate([
                ("=Ana & <b>", "server.devs", SERVER),
                ("Bo Müller", "server.devs", 'use "part.devs"\n' + GREEDY.replace("= 5", "= T")),
                ("Chen", "report.pdf", "")]):
            folder = f"{student}_{number}_assignsubmission_file_/"
            archive.writestr(folder + name, text)
            if "part.devs" in text:
                archive.writestr(folder + "part.devs", "const T = 5")
    app.write("slow/restless.devs", SERVER.replace("output {", "internal { sigma = 1 }\noutput {")
              .replace("send out(job)", ""))
    scratch = app.write("scratch/.keep", "").parent
    app.open_model(SERVER + CHECKS, TMPDIR=str(scratch))
    app.action("win.view", "tests")
    app.click("Mark a Class…", "button")
    app.find("Choose a Zip…")
    app.screenshot("marking-start")
    app.press("Choose a Folder…")
    app.choose_file(app.folder / "slow")
    app.find("Marking 1 of 1: restless")
    app.screenshot("marking-progress")
    app.press("Cancel")
    app.find("Cancelled after 0 of 1")
    assert not app.find("Export CSV…", "button").is_("sensitive")

    app.press("Choose a Zip…")
    app.choose_file(app.folder / "class.zip")
    app.find("class.zip: 3 marked, 1 with full marks")
    app.find("Bo Müller passed “serves”")
    app.press("Export CSV…")
    app.choose_file(app.folder / "marks.csv")
    app.find("Saved “marks.csv”")
    with open(app.folder / "marks.csv", encoding="utf-8-sig") as marks:
        assert [row[:1] + row[2:7] for row in csv.reader(marks)] == [
            ["student", "passed", "failed", "serves", "drops a <second> job", "keeps its job"],
            ["'=Ana & <b>", "3", "0", "1", "1", "1"], ["Bo Müller", "1", "2", "1", "0", "0"],
            ["Chen", "0", "3", "0", "0", "0"]]

    app.click("Bo Müller failed “drops a <second> job”")
    app.wait_for_title("Bo Müller – drops")
    app.find("t = 7")
    app.find(re.compile("^job = 2"))
    app.screenshot("marking-test")
    app.key("ctrl+w")
    app.wait_for_title("model.devs")
    app.screenshot("marking-table")
    app.click(re.compile("^It fails if in"), "list item")
    app.wait_for_title("Bo Müller – keeps its job")
    app.find("t = 5")
    app.screenshot("marking-property")
    assert list(scratch.glob("imminent-marking-*"))
    app.quit()
    assert not list(scratch.glob("imminent-marking-*"))


harness.main(1024, 768)
