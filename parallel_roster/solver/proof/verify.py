"""Works out again what a stored proof is worth."""

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.plain import folded
from parallel_roster.solver.proof.proof import proven_bound
from parallel_roster.solver.state.proof import AnyProof, Proof


def verified_bound(instance: Instance, proof: AnyProof) -> int:
    """No roster of the instance costs less than this."""
    if isinstance(proof, Proof):
        return proven_bound(folded(instance, named=True), proof)
    from parallel_roster.solver.model.general import make_general_tables
    from parallel_roster.solver.proof.general_proof import (
        general_bound,  # only this one needs Numba
    )

    return general_bound(make_general_tables(instance), proof)
