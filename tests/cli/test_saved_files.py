"""Files that people save in other ways read alike, or draw a message that names the cause."""
import commands
from capped import cli
from commands import write

ECHO = """atomic Echo { inport in: text; outport out: text; state last: text
  external { on in(t) { last = t }; sigma = 0 }
  output { send out(last) } }"""


def echo(text, encoding):
    events = write("entrées du jour.csv", f"time,port,value\r\n1,in,{text}\r\n".encode(encoding))
    return cli("run", write("écho 1.devs", ECHO.encode("utf-16")), "--input", events)


def test_unicode_and_western_text_is_read_without_a_word():
    for text, encoding in (("«Élan» à São João", "cp1252"), ("Привет 你好", "utf-8-sig"),
                           ("Привет", "utf-16")):
        result = echo(text, encoding)
        assert (result.stdout, result.stderr) == (f"time,port,value\n1,out,{text}\n", "")


def test_other_code_pages_draw_a_warning():
    for text, encoding in (("Привет", "cp1251"), ("你好", "gbk"), ("안녕", "cp949")):
        assert ":2:6: warning: If this text looks wrong" in echo(text, encoding).stderr


commands.main()
