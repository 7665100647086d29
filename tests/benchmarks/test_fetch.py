import lzma
from functools import partial
from hashlib import sha256
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from benchmarks.__main__ import main
from benchmarks.cases.files import PinnedFile, model_path
from benchmarks.suites import fetch
from tests.shared_models import needs_models

TEXT = b"1 3\n2 1 1\n1 1\n\n2 1 0 1 2 AND\n"
ORIGIN = PinnedFile("own/and.txt.xz", "owner/name", "abc", "a b.txt", sha256(TEXT).hexdigest())


@pytest.fixture
def base(tmp_path, monkeypatch):
    monkeypatch.setenv("XMDD_MODELS", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    folder = tmp_path / "served" / "owner" / "name" / "abc"
    folder.mkdir(parents=True)
    (folder / "a b.txt").write_bytes(TEXT)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_file_is_fetched_once(base):
    assert [fetch.fetch(ORIGIN, base) for _ in range(2)] == ["fetched", "found"]
    assert lzma.decompress(model_path(ORIGIN.file).read_bytes()) == TEXT


def test_a_file_with_another_checksum_is_not_kept(base):
    with pytest.raises(ValueError, match="checksum"):
        fetch.fetch(ORIGIN._replace(sha256="0"), base)
    assert model_path(ORIGIN.file) is None


@needs_models
def test_the_public_files_beside_the_checkout_have_their_checksums(base):
    assert main(["fetch", "--base", base]) == 0


def test_a_file_that_cannot_be_fetched_fails_the_run(base, monkeypatch, capsys):
    monkeypatch.setattr(fetch, "pinned_files", lambda: [ORIGIN._replace(path="absent"), ORIGIN])
    assert main(["fetch", "--base", base]) == 1
    assert capsys.readouterr().out.splitlines()[1] == f"{ORIGIN.file}: fetched"
