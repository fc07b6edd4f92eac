"""The kernels of the search: what one AP does to a sample of users, and what that is worth."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.capacity.beams import Singles, mean_array_factor
from venueplanner.capacity.links import NEPERS_PER_DB, Radios, cosine, leaving
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats, Ints
from venueplanner.core.vector_math import decibels, f32
from venueplanner.propagation.paths import Paths
from venueplanner.radio.panel import Device, device_gain, roll_off_db

_FAINT = 0.3  # a path under this share of the noise, with the beam on it, leaks too little to count


class Scale(NamedTuple):
    noise_mw: float
    weakest_link_mw: float
    lowest_sinr_db: float  # of the first level of the worth table
    users_per_sample: float
    room: int  # for clients, on each AP


class Field(NamedTuple):
    """What every AP brings to every sample. A leak is taken to arrive along the strongest path."""

    signal_mw: Singles  # (samples, APs)
    leak_mw: Singles  # (samples, APs): while the AP serves others, at a device gain of 1
    arrival: Singles  # (samples, APs, 3)
    channel: Ints  # (APs,)


class Standing(NamedTuple):
    """Each sample with its strongest AP. One with no link has the weakest link's signal."""

    ap: Ints
    served: Ints  # 1, or 0 with no link
    signal_mw: Singles
    heard_mw: Singles  # noise and interference
    aim: Singles  # (samples, 3)
    joined: Ints  # (APs,): the number of samples
    levels: Floats  # (APs, levels): those samples, spread over the levels of SINR


class Footprint(NamedTuple):
    """One AP's part of a Field, at the samples that it matters to."""

    sample: Ints
    signal_mw: Singles
    leak_mw: Singles
    arrival: Singles


class Scratch(NamedTuple):
    aimed: Singles  # (paths, 3): each path's signal in mW, and its parts along across and up
    beams: Singles  # (footprint's samples, 2)
    joined: Ints
    levels: Floats


@in_place
def shine(
    radios: Radios, scale: Scale, axes: Singles, paths: Paths, standing: Standing,
    footprint: Footprint, scratch: Scratch,
) -> None:  # fmt: skip
    """Fill in the footprint of an AP with these axes and paths, among the APs of `standing`.

    Its beams are those towards the samples that it would win. Each bystander hears another
    selection of them, as many as the AP would have clients.
    """
    aimed = scratch.aimed
    for path in range(len(paths.gain_db)):
        ahead, across, up = leaving(axes, paths.departure, path)
        aimed[path, 0] = paths.gain_db[path] - roll_off_db(radios.panel, ahead, across, up)
        aimed[path, 1], aimed[path, 2] = across, up
    won = 0
    for row, sample in enumerate(footprint.sample):
        strongest, signal_mw = 0, f32(0)
        for path in range(paths.first[row], paths.first[row + 1]):
            aimed[path, 0] = math.exp(f32(NEPERS_PER_DB * (aimed[path, 0] + radios.boresight_dbm)))
            if aimed[path, 0] > signal_mw:
                strongest, signal_mw = path, aimed[path, 0]
        footprint.signal_mw[row] = signal_mw
        for axis in range(3):
            footprint.arrival[row, axis] = paths.arrival[strongest, axis] if signal_mw else 0
        if signal_mw > standing.signal_mw[sample]:
            scratch.beams[won, 0], scratch.beams[won, 1] = aimed[strongest, 1], aimed[strongest, 2]
            won += 1
    stride = max(int(1 / scale.users_per_sample), won // scale.room, won // 32, 1)
    stride = max(min(stride, won), 1)
    for row, sample in enumerate(footprint.sample):
        beams, leak_mw = scratch.beams[sample % stride : won : stride], f32(0)
        for path in range(paths.first[row], paths.first[row + 1]):
            if aimed[path, 0] > _FAINT * scale.noise_mw:
                factor = mean_array_factor(radios.pattern, beams, aimed[path, 1], aimed[path, 2])
                leak_mw += aimed[path, 0] * factor
        footprint.leak_mw[row] = leak_mw / radios.device.gain


@in_place
def worth_with(
    device: Device, scale: Scale, worth: Floats, field: Field, standing: Standing,
    footprint: Footprint, ap: int, channel: int, scratch: Scratch,
) -> float:  # fmt: skip
    """The mean worth of the samples, were this footprint added as `ap`, which is now absent."""
    joined, levels = scratch.joined, scratch.levels
    for each in range(len(joined)):
        joined[each] = standing.joined[each]
        for level in range(levels.shape[1]):
            levels[each, level] = standing.levels[each, level]
    for row, sample in enumerate(footprint.sample):
        before, served = standing.ap[sample], standing.served[sample]
        signal_mw, heard_mw = standing.signal_mw[sample], standing.heard_mw[sample]
        if footprint.signal_mw[row] > signal_mw:
            _count(scale, joined, levels, before, signal_mw / heard_mw, -served)
            heard_mw = _heard_mw(device, scale, field, sample, ap, channel, footprint.arrival, row)
            _count(scale, joined, levels, ap, footprint.signal_mw[row] / heard_mw, 1)
        elif field.channel[before] == channel and footprint.leak_mw[row] > 0:
            _count(scale, joined, levels, before, signal_mw / heard_mw, -served)
            gain = device_gain(device, cosine(footprint.arrival, row, standing.aim, sample))
            heard_mw += f32(footprint.leak_mw[row] * gain)
            _count(scale, joined, levels, before, signal_mw / heard_mw, served)
    total = 0.0
    for each in range(len(joined)):
        for level in range(levels.shape[1]):
            total += levels[each, level] * worth[joined[each], level]
    return total / len(standing.ap)


@in_place
def settle(device: Device, scale: Scale, field: Field, samples: Ints, standing: Standing) -> None:
    """Bring the standing of these samples up to date with the field."""
    joined, levels = standing.joined, standing.levels
    for sample in samples:
        sinr = standing.signal_mw[sample] / standing.heard_mw[sample]
        _count(scale, joined, levels, standing.ap[sample], sinr, -standing.served[sample])
        ap, served, signal_mw = 0, 0, f32(scale.weakest_link_mw)
        for each in range(len(joined)):
            if field.signal_mw[sample, each] > signal_mw:
                ap, served, signal_mw = each, 1, field.signal_mw[sample, each]
        for axis in range(3):
            standing.aim[sample, axis] = field.arrival[sample, ap, axis]
        channel = field.channel[ap]
        heard_mw = _heard_mw(device, scale, field, sample, ap, channel, standing.aim, sample)
        standing.ap[sample], standing.served[sample] = ap, served
        standing.signal_mw[sample], standing.heard_mw[sample] = signal_mw, heard_mw
        _count(scale, joined, levels, ap, signal_mw / heard_mw, served)


@part
def _heard_mw(
    device: Device, scale: Scale, field: Field, sample: int, own_ap: int, channel: int,
    aims: Singles, row: int,
) -> float:  # fmt: skip
    """The noise and the other APs of a channel, at a sample whose device aims along `aims[row]`."""
    heard_mw = scale.noise_mw
    for ap in range(len(field.channel)):
        if field.leak_mw[sample, ap] > 0 and field.channel[ap] == channel and ap != own_ap:
            gain = device_gain(device, cosine(field.arrival[sample], ap, aims, row))
            heard_mw += field.leak_mw[sample, ap] * gain
    return f32(heard_mw)


@part
def _count(scale: Scale, joined: Ints, levels: Floats, ap: int, sinr: float, change: int) -> None:
    """Add `change` samples to an AP, shared between the two levels on either side of the SINR."""
    place = min(max(decibels(sinr) - scale.lowest_sinr_db, 0.0), levels.shape[1] - 1.000001)
    below = np.int64(place)
    joined[ap] += change
    levels[ap, below] += change * (below + 1 - place)
    levels[ap, below + 1] += change * (place - below)
