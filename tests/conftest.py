import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from apwen_sym.cli.app import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of OEIS and Walnut samples, which is kept beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        reason = "the OEIS and Walnut samples are not in ../shared/data"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder


@pytest.fixture
def walnut(tmp_path):
    """Ask Walnut's own jar about these automata. Gives the answer to each `eval`, by its name."""
    cached = Path(__file__).resolve().parents[1] / ".cache" / "walnut-6.2.jar"
    jar = Path(os.environ.get("APWEN_WALNUT_JAR", cached)).resolve()
    if not (shutil.which("java") and jar.is_file()):
        reason = "Walnut needs Java and its jar; .ci/fetch-walnut fetches the jar"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    def ask(automata, commands):
        folders = ["Automata Library", "Word Automata Library", "Morphism Library", "Command Files"]
        for folder in [*folders, "Result"]:
            (tmp_path / folder).mkdir()
        for name, text in automata.items():
            (tmp_path / "Word Automata Library" / f"{name}.txt").write_text(text)
        (tmp_path / "Command Files" / "job.txt").write_text("\n".join([*commands, "exit;\n"]))
        # A short run gains nothing from the optimising compiler or from parallel collection.
        run = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", jar, "job.txt"]
        subprocess.run(run, cwd=tmp_path, input=b"", capture_output=True, check=True, timeout=300)
        return {path.stem: path.read_text().strip() for path in tmp_path.glob("Result/*.txt")}

    return ask


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def apwen(capsys):
    """Run the command in this process."""

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def no_hidden_automata(monkeypatch):
    """No small apwenian substitution defeats the search for its automaton, so cut that short."""
    monkeypatch.setattr("apwen_sym.sequences.blocks.MAX_WORK", 0)
