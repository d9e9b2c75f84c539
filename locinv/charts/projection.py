"""From longitude and latitude to a flat map, in kilometres."""

from dataclasses import dataclass

import numpy as np

from locinv.model.arrays import Floats
from locinv.model.routes import EARTH_RADIUS_KM


@dataclass(frozen=True)
class Projection:
    """An equidistant conic, true to scale along `parallel`; a cylinder when that is the equator."""

    meridian: float
    parallel: float

    @classmethod
    def fitted_to(cls, locations: Floats) -> "Projection":
        # The map is cut in the widest stretch without points, which need not be the date line.
        east = np.sort(locations[:, 0] % 360)
        gaps = np.diff(east, append=east[0] + 360)
        meridian = (east[np.argmax(gaps)] + gaps.max() / 2) % 360 - 180
        south, north = locations[:, 1].min(), locations[:, 1].max()
        parallel = (south + north) / 2
        regional = gaps.max() > 220 and north - south < 75 and abs(parallel) > 5
        return cls(float(meridian), float(parallel) if regional else 0.0)

    def __call__(self, locations: Floats) -> Floats:
        return self.flatten((locations[:, 0] - self.meridian + 180) % 360 - 180, locations[:, 1])

    def locations(self, points: Floats) -> Floats:
        """The (lon, lat) of points on the map."""
        x, y = points.T / EARTH_RADIUS_KM
        if self.parallel != 0:
            apex, side = 1 / np.tan(np.radians(self.parallel)), np.sign(self.parallel)
            angle, radius = np.arctan2(side * x, side * (apex - y)), side * np.hypot(x, apex - y)
            x, y = angle / np.sin(np.radians(self.parallel)), apex - radius
        lon = (np.degrees(x) + self.meridian + 180) % 360 - 180
        return np.column_stack([lon, np.clip(np.degrees(y) + self.parallel, -90, 90)])

    def flatten(self, degrees_east_of_meridian: Floats, latitude: Floats) -> Floats:
        east, north = np.radians(degrees_east_of_meridian), np.radians(latitude - self.parallel)
        if self.parallel == 0:
            return np.asarray(EARTH_RADIUS_KM * np.column_stack([east, north]))
        apex = 1 / np.tan(np.radians(self.parallel))
        angle, radius = east * np.sin(np.radians(self.parallel)), apex - north
        flat = np.column_stack([radius * np.sin(angle), apex - radius * np.cos(angle)])
        return np.asarray(EARTH_RADIUS_KM * flat)
