"""Enclosures of minima and integrals. Importing it registers them."""

from symfuzz.algebra import nodes as n
from symfuzz.algebra.bounds.boxes import least_value
from symfuzz.algebra.bounds.quadrature import enclose_integral
from symfuzz.algebra.enclosures.enclosure import BINDERS

BINDERS.update({n.MinOver: least_value, n.Quadrature: enclose_integral})
