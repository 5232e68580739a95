"""What a figure shows, read back from matplotlib's artists."""

from matplotlib.colors import to_hex


def color_of(rgba):
    return to_hex(rgba).upper()


def texts(axes):
    return [text.get_text() for text in axes.texts]


def placed_discs(axes):
    """Each vertex with a mark in it, as (mark, color, point)."""
    color_at = {
        tuple(point): color_of(dots.get_facecolor()[0])
        for dots in axes.collections
        if dots.get_zorder() == 3
        for point in dots.get_offsets().tolist()
    }
    placed = [(text.get_text(), tuple(text.get_position())) for text in axes.texts]
    return [(mark, color_at[point], point) for mark, point in placed if point in color_at]


def discs(axes):
    return [disc[:2] for disc in placed_discs(axes)]
