//! Rings of polygons, and the built-in land of the whole world.

/// Natural Earth's 1:10m land. `scripts/make_land.py` makes the file and describes its format.
const WORLD: &[u8] = include_bytes!("../../data/land-10m.bin");

/// An open ring of `[lon, lat]` with the inside on its left. Its edges are straight in those
/// coordinates, and its longitudes never jump: they run on past ±180.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub points: Vec<[f64; 2]>,
}

impl Ring {
    /// A ring that ends a whole turn from where it began is closed over the nearer pole.
    pub fn new(mut points: Vec<[f64; 2]>, is_hole: bool) -> Self {
        if let [first, .., last] = points[..]
            && ((last[0] - first[0]).abs() - 360.0).abs() < 1e-6
            && last[1] == first[1]
            && last[1].abs() < 90.0
        {
            let pole = 90_f64.copysign(points.iter().map(|point| point[1]).sum());
            points.extend([[last[0], pole], [first[0], pole]]);
        }
        let mut ring = Self { points };
        if (ring.area() < 0.0) != is_hole {
            ring.points.reverse();
        }
        ring
    }

    pub fn edges(&self) -> impl Iterator<Item = ([f64; 2], [f64; 2])> + Clone {
        self.points.iter().copied().zip(self.points.iter().copied().cycle().skip(1))
    }

    /// In square degrees; negative for a hole.
    pub fn area(&self) -> f64 {
        self.edges().map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1]) / 2.0).sum()
    }

    /// The least and greatest longitude (axis 0) or latitude (axis 1).
    pub fn extent(&self, axis: usize) -> [f64; 2] {
        let widen = |[low, high]: [f64; 2], at: &[f64; 2]| [low.min(at[axis]), high.max(at[axis])];
        self.points.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)
    }
}

/// The land of the world. Lakes count as land, and the Caspian Sea is a hole.
pub(crate) fn world() -> Vec<Ring> {
    let (header, body) = WORLD.split_at(32);
    let (header, _) = header.as_chunks::<8>();
    let [lon_step, lat_step, west, south] = [0, 1, 2, 3].map(|at| f64::from_le_bytes(header[at]));
    let mut numbers = body.split_inclusive(|byte| byte & 0x80 == 0).map(|bytes| {
        let zigzag = bytes.iter().rev().fold(0, |high, byte| high << 7 | i32::from(byte & 0x7f));
        (zigzag >> 1) ^ -(zigzag & 1)
    });
    let mut rings = Vec::new();
    while let (Some(count), Some(hole)) = (numbers.next(), numbers.next()) {
        let (mut east, mut north) = (0, 0);
        let points = (0..count).map(|_| {
            east += numbers.next().unwrap_or(0);
            north += numbers.next().unwrap_or(0);
            [west + f64::from(east) * lon_step, south + f64::from(north) * lat_step]
        });
        rings.push(Ring::new(points.collect(), hole == 1));
    }
    rings
}
