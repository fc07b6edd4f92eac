"""From the depth buffer to an image. New colours need only the last step again."""

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.compiled import in_place
from venueplanner.drawing.colours import Rgb
from venueplanner.drawing.space.raster import Canvas

_DEEPEST_SHADE = 0.3  # the most light that a pixel can lose to nearer things around it
_FULL_BEND, _FULL_PX_PER_M = 12, 20  # it loses less under either of these


@in_place
def add_relief(canvas: Canvas, reach: int, focal_px: float) -> None:
    """Darkens creases and what lies behind an outline, which parts people of the same colour.

    Nearness w is linear across a plane, so with the four neighbours at `reach` pixels,

        bend = (w_left + w_right + w_up + w_down − 4·w) / w · focal_px / reach

    is 0 there. It is how much nearer they are than the plane, in units of their own spacing.
    """
    near, marks = canvas.nearness, canvas.marks
    height, width = marks.shape
    gain = np.float32(focal_px / reach / _FULL_BEND)
    per_size = np.float32(focal_px / reach / _FULL_PX_PER_M)
    for row in range(reach, height - reach):
        above, level, below, line = near[row - reach], near[row], near[row + reach], marks[row]
        step = np.uint64(reach)
        for pixel in range(step, np.uint64(max(width - reach, 0))):
            around = level[pixel - step] + level[pixel + step] + above[pixel] + below[pixel]
            bend = (around / level[pixel] - np.float32(4)) * gain
            bend = bend if bend > 0 else np.float32(0)
            bend = bend if bend < 1 else np.float32(1)
            size = level[pixel] * per_size  # far off, all is outline, and the map would go dark
            bend *= size if size < 1 else np.float32(1)
            light = np.float32(line[pixel] & 255)
            line[pixel] -= np.int32(light * bend * np.float32(_DEEPEST_SHADE))


def coloured(canvas: Canvas, palette: Rgb) -> NDArray[np.uint32]:
    """0xAARRGGBB, and clear where nothing was drawn."""
    pixels = np.empty(canvas.marks.shape, np.uint32)
    _colour(canvas.marks.ravel(), palette, pixels.ravel())
    return pixels


@in_place
def _colour(marks: NDArray[np.int32], palette: Rgb, pixels: NDArray[np.uint32]) -> None:
    last, colour = 0, 0
    for pixel in range(len(marks)):
        if marks[pixel] != last:  # most pixels are like the one before
            last = marks[pixel]
            owner, light = last >> 8, (last & 255) + 1
            red_and_blue = (palette[owner] & 0xFF00FF) * light >> 8 & 0xFF00FF
            green = (palette[owner] & 0x00FF00) * light >> 8 & 0x00FF00
            colour = 0xFF000000 | red_and_blue | green if owner else 0
        pixels[pixel] = colour
