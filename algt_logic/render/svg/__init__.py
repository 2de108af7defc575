"""Pictures of proofs, parse trees and the subtype lattice."""
