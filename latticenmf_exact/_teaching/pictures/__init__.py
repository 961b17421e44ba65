"""Pictures of K and of the factors. Coordinates are exact until the last step, so any zoom works.

`views.py` and `perspective.py` map the simplex to a plane, `scene.py` says which lines and dots lie
there, and `labels.py` what is written beside them. `polytope.py` draws all that with matplotlib,
and `svg.py` for a web page. No result depends on a picture, and the sizes, angles and limits in
this folder are choices of appearance, not measurements.
"""
