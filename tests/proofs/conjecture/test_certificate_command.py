import lzma

import pytest

from apwen_sym import (
    CertificateError,
    InputError,
    build_certificate,
    check_certificate,
    explain_lengths,
    export_certificate,
)


def test_the_shipped_certificate(apwen):
    result = apwen("certificate", "check", "--json")
    assert (result.status, result.json["valid"], result.json["leaves"]) == (0, True, 490)
    assert "given those theorems" in apwen("certificate", "check").out


@pytest.mark.parametrize("content", [b"", b"{}", b"[", b"\xff\xfe", b"apwen-conjecture 1\n"])
def test_an_invalid_file(apwen, tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    result = apwen("certificate", "check", tmp_path / "file", "--json")
    assert (result.status, result.json["valid"], result.json["claim"]) == (1, False, None)
    assert not check_certificate(tmp_path / "file")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_text_as_an_editor_saves_it(tmp_path, text, encoding):
    path = tmp_path / "certificate.txt"
    path.write_bytes((text + "\n").replace("\n", " \r\n").encode(encoding))
    assert check_certificate(path) == check_certificate()
    path.write_bytes(text[:-20].encode(encoding))
    assert not check_certificate(path)


def test_a_file_that_cannot_be_read(apwen, tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        result = apwen("certificate", "check", path)
        assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)


def test_the_certificate_of_one_sequence(apwen, tmp_path):
    path = tmp_path / "proof.xz"
    assert apwen("check", "thue-morse", "--certificate", path).status == 0
    result = apwen("certificate", "check", path, "--json")
    assert (result.status, result.json["valid"]) == (0, True)
    assert "Conjecture" not in result.json["claim"]
    path.write_bytes(path.read_bytes()[:-9])
    assert apwen("certificate", "check", path).status == 1


def test_building_gives_the_shipped_text(apwen, tmp_path, text):
    result = apwen("certificate", "build", "--output", tmp_path / "new.xz", "--json")
    assert (result.status, result.json["same_as_shipped"]) == (0, True)
    assert lzma.decompress((tmp_path / "new.xz").read_bytes()).decode() == text


def test_a_faulty_build_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr("apwen_sym.proofs.conjecture.prover.prove", lambda *_: ["leaf 0"])
    reports = []
    with pytest.raises(CertificateError, match="the new certificate is invalid"):
        build_certificate(tmp_path / "new.xz", progress=lambda *report: reports.append(report))
    assert not list(tmp_path.iterdir())
    assert reports == [(done, 4) for done in range(5)]


def test_explain(apwen):
    command = ("certificate", "explain", "--alphabet", "01", "--lengths", "5, 0")
    data = apwen(*command, "--json").json
    assert (data["alphabet"], data["lengths"]) == ("01", [5, 0])
    assert apwen(*command).out.count("x starts with") == len(data["refutations"]) > 1


@pytest.mark.parametrize("lengths", ["4,4", "4", "1,2,3", "-1,2", "a,b", "1.5,2", "1," + "9" * 101])
def test_explain_refuses(apwen, lengths):
    result = apwen("certificate", "explain", "--alphabet", "pm1", "--lengths", lengths)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("lengths", [7, (1.0, 2), "12", (1, 2, 3), None])
def test_explain_lengths_refuses(lengths):
    with pytest.raises(InputError):
        explain_lengths("01", lengths)


def test_export(apwen, tmp_path):
    files = apwen("certificate", "export", "--to", "coq", tmp_path, "--json").json["files"]
    assert sorted(files) == sorted(map(str, tmp_path.iterdir()))
    assert (tmp_path / "Certificate.v").exists()
    assert apwen("certificate", "export", "--to", "lean", tmp_path).status == 2
    with pytest.raises(InputError):
        export_certificate(tmp_path, to="lean")


@pytest.mark.parametrize("to", ["coq", "smtlib"])
def test_export_of_a_broken_certificate(apwen, tmp_path, to):
    (tmp_path / "broken").write_text("apwen-conjecture 1\n")
    arguments = ("--to", to, "--certificate", tmp_path / "broken", tmp_path / "out")
    assert apwen("certificate", "export", *arguments).status == 1
    assert not (tmp_path / "out").exists()
