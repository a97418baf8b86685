import sys
from fractions import Fraction

import pytest

from apwen_sym.errors import InputError, MissingExtraError
from apwen_sym.formats import plots


@pytest.fixture
def drawn(monkeypatch):
    """The figures that would have been saved."""
    figures = []
    monkeypatch.setattr(plots, "_save", lambda figure, path: figures.append(figure))
    return figures


def points(axes):
    return {line.get_label(): line.get_xydata().tolist() for line in axes.get_lines()}


def test_sizes_signs_zeros_and_valuations(drawn):
    plots.plot_determinants([10, 0, -(10**5000), Fraction(1, 100)], "a.png")
    sizes, powers = map(points, drawn[0].axes)
    assert sizes["$H_n > 0$"] == [[1, 1], [4, -2]]
    assert sizes["$H_n < 0$"] == [[3, pytest.approx(5000)]]
    assert [x for x, _ in sizes["$H_n = 0$"]] == [2]
    assert powers["valuation"] == [[1, 1], [3, 5000], [4, -2]]


def test_the_profile_and_its_deviation(drawn):
    plots.plot_profile([0, 2, 2, 2], 2, "a.png")
    top, bottom = drawn[0].axes
    assert points(top)["$L_n$"] == [[1, 0], [2, 2], [3, 2], [4, 2]]
    assert bottom.get_lines()[0].get_ydata().tolist() == [-1, 1, 0, 0]


def test_cycle_lengths_are_counted_and_large_chord_diagrams_left_out(drawn):
    plots.plot_cycles([[0, 1, 3], [2, 5, 4]], "a.png")
    plots.plot_cycles([range(6000), range(6000, 6002), range(6002, 6004)], "a.png")
    assert [len(figure.axes) for figure in drawn] == [2, 1]
    assert [[bar.get_width() for bar in f.axes[-1].patches] for f in drawn] == [[2], [2, 1]]


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_same_picture_is_the_same_file(name, start, tmp_path):
    contents = set()
    for _ in range(2):
        plots.plot_residues([1, 0, 2**126], 2**127 - 1, tmp_path / name)
        contents.add((tmp_path / name).read_bytes())
    assert [content[: len(start)] for content in contents] == [start]


def test_refusals(monkeypatch):
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        plots.check_target("picture")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(MissingExtraError, match="plot"):
        plots.check_target("picture.png")
