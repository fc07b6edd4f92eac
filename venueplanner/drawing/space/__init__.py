"""The 3D view of a `Scene`, for the window, the PDF and pictures alike.

`renderer` turns a scene and a `Camera` into a `Frame`: an image of the solids, with the depth and
owner of each pixel. `painting` draws that frame, and APs, rays and text over it as vectors.

The rasteriser is our own, because the view must work with no GPU and no display. VTK (PyVista),
VisPy, pyqtgraph's OpenGL view, pygfx and Qt Quick 3D all need an OpenGL or Vulkan driver, which on
such a machine is a system package that pip cannot install. Matplotlib sorts whole polygons, so a
slab does not reliably hide what is under it. Panda3D has a software renderer, but is a game engine
with its own windows and event loop. A depth buffer is two short kernels in numba, which we have.
"""
