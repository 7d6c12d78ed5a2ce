"""The checkpoint format: a search's whole state as the bytes of one HDF5 file.

docs/manual/checkpoints.md describes it, and `schema.py` names its parts. The file is built in
memory, so that HDF5 never meets a full disk or a lock, and a checksum of all of it stands in the
user block, which HDF5 skips.
"""

import hashlib
import io
import json
import platform
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cache
from importlib.metadata import version

import h5py
import numpy as np

from parallel_roster import __version__
from parallel_roster.checkpoint import older, schema
from parallel_roster.formats.instances.shown_times import shown_times, with_shown_times
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.validator import check, row_violations, score_of
from parallel_roster.solver.state.layout import Layout
from parallel_roster.solver.state.search_state import Bound, Milestone, SearchState
from parallel_roster.solver.state.stopping import Limits, Stop
from parallel_roster.solver.state.tree import Phase

_HEADER_BYTES = 512


class DamagedError(InputError):
    """The bytes are not those of a sound checkpoint."""


@cache
def current_versions() -> dict[str, str]:
    """The versions of this package, Python and the main libraries, to store with a run."""
    libraries = {name: version(name) for name in ("numpy", "numba", "h5py", "mpi4py", "highspy")}
    return {"parallel_roster": __version__, "python": platform.python_version(), **libraries}


@dataclass(frozen=True)
class Checkpoint:
    """A run at one moment: its problem, how far its search has come, and who wrote it."""

    instance: Instance
    state: SearchState
    limits: Limits
    ranks: int
    stop: Stop | None  # None if the run went on after writing it
    written: str = field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))
    versions: dict[str, str] = field(default_factory=current_versions)

    @property
    def finished(self) -> bool:
        """False if the same command has more to do."""
        return self.stop not in (None, Stop.WALL_LIMIT, Stop.SIGNAL)

    def scores_as_stated(self) -> bool:
        """Whether the best roster has its recorded score, and each row keeps its own hard rules.

        Hard rules between people may be missed: the score counts by how much.
        """
        instance, best = self.instance, self.state.best
        verdict = check(instance, best.roster)
        rows = zip(instance.employees, best.roster.tolist(), strict=True)
        broken = (found for person, row in rows for found in row_violations(instance, person, row))
        return score_of(verdict) == best.score and (verdict.feasible or not any(broken))


def to_bytes(checkpoint: Checkpoint) -> bytes:
    """The content of a checkpoint file, built in memory."""
    state, memory = checkpoint.state, io.BytesIO()
    with h5py.File(memory, "w", libver=("v108", "v108"), userblock_size=_HEADER_BYTES) as file:
        file.attrs.update(
            format_version=schema.FORMAT_VERSION,
            written=checkpoint.written,
            versions=json.dumps(checkpoint.versions),
            settings=json.dumps(schema.stored_settings(state.settings)),
            limits=json.dumps(schema.stored_limits(checkpoint.limits)),
            batch=state.layout.batch,
            teams=state.layout.teams,
            ranks=checkpoint.ranks,
            seconds=state.seconds,
            sweeps=state.sweeps,
            stop_reason=schema.STOP_WORDS.word(checkpoint.stop),
        )
        file["instance"] = np.bytes_(checkpoint.instance.as_json.encode())
        file["instance"].attrs["name"] = checkpoint.instance.name.encode(errors="replace").decode()
        if checkpoint.instance.start:
            file["instance"].attrs["start"] = checkpoint.instance.start.isoformat()
        if times := shown_times(checkpoint.instance):
            file["instance"].attrs["times"] = json.dumps(times)
        file["best"] = state.best.roster
        file["best"].attrs.update(schema.stored_best(state.best))
        file["history"] = schema.stored_milestones(state.milestones)
        teams = file.create_group("teams")
        for number, team in enumerate(state.teams):
            teams.create_group(str(number)).update(schema.stored_arrays(team))
        _write_bound(file.create_group("bound"), state.bound)
    with memory.getbuffer() as content:  # in place, as a copy would be felt in rank 0's memory
        content[:_HEADER_BYTES] = _header(content[_HEADER_BYTES:])
    return memory.getvalue()


def from_bytes(content: bytes, source: str) -> Checkpoint:
    """Raises DamagedError if the file fails a check, and InputError if it is too new."""
    _refuse_newer_format(content, source)
    if content[:_HEADER_BYTES] != _header(content[_HEADER_BYTES:]):
        ours = content.startswith(_header(b"")[:16])
        cause = "its checksum does not match" if ours else "it does not begin like one"
        raise DamagedError(f"{source}: not a sound checkpoint: {cause}")
    with h5py.File(io.BytesIO(content), "r") as file:
        checkpoint = _read(file)
    if not checkpoint.scores_as_stated():
        raise DamagedError(f"{source}: not a sound checkpoint: its roster does not score as stated")
    return checkpoint


def _header(body: bytes | memoryview) -> bytes:
    text = f"parallel_roster checkpoint\nsha256 {hashlib.sha256(body).hexdigest()}\n"
    return text.encode().ljust(_HEADER_BYTES, b"\0")


def _refuse_newer_format(content: bytes, source: str) -> None:
    # This comes before the checksum, which a newer format may keep elsewhere. HDF5 has its own
    # checksum on the attribute, so damage cannot pass for a higher number.
    try:
        with h5py.File(io.BytesIO(content), "r") as file:
            found = int(file.attrs["format_version"])
    except Exception:  # h5py answers damage with many kinds of error
        return
    if found > schema.FORMAT_VERSION:
        raise InputError(
            f"{source}: written in checkpoint format {found}, and parallel_roster {__version__} "
            f"reads formats up to {schema.FORMAT_VERSION}. Upgrade parallel_roster to open it."
        )


def _read(file: h5py.File) -> Checkpoint:
    attributes, best, labels = file.attrs, file["best"], file["instance"].attrs
    start = date.fromisoformat(labels["start"]) if "start" in labels else None
    instance = Instance.from_json(file["instance"][()].decode(), labels["name"], start)
    if "times" in labels:
        instance = with_shown_times(instance, json.loads(labels["times"]))
    is_older = attributes["format_version"] <= older.LAST_OLDER_FORMAT
    teams = [file["teams"][str(number)] for number in range(len(file["teams"]))]
    of_best = older.newer_best(best.attrs, best[()], instance) if is_older else best.attrs
    state = SearchState(
        settings=schema.read_settings(json.loads(attributes["settings"])),
        layout=Layout(batch=int(attributes["batch"]), teams=int(attributes["teams"])),
        seconds=float(attributes["seconds"]),
        sweeps=int(attributes["sweeps"]),
        best=schema.read_best(of_best, best[()]),
        milestones=_read_history(file, instance, is_older),
        teams=[
            schema.read_arrays(older.newer_arrays(team, instance) if is_older else team)
            for team in teams
        ],
        bound=_read_bound(file["bound"], instance, is_older),
    )
    return Checkpoint(
        instance=instance,
        state=state,
        limits=schema.read_limits(json.loads(attributes["limits"])),
        ranks=int(attributes["ranks"]),
        stop=schema.STOP_WORDS.meanings[attributes["stop_reason"]],
        written=attributes["written"],
        versions=json.loads(attributes["versions"]),
    )


def _read_history(group: h5py.Group, instance: Instance, is_older: bool) -> list[Milestone]:
    records = group["history"][()].tolist()
    return schema.read_milestones(older.newer_history(records, instance) if is_older else records)


def _write_bound(group: h5py.Group, bound: Bound) -> None:
    group.attrs.update(schema.stored_bound(bound))
    group["history"] = schema.stored_milestones(bound.milestones)
    group.create_group("ascent").update(schema.stored_arrays(bound.ascent))
    if bound.proof is not None:
        group.create_group("proof").update(schema.stored_proof(bound.proof))
    if bound.tree.phase is not Phase.UNBEGUN:
        tree, (attributes, arrays) = group.create_group("tree"), schema.stored_tree(bound.tree)
        tree.attrs.update(attributes)
        tree.update(arrays, history=schema.stored_milestones(bound.tree_milestones))


def _read_bound(group: h5py.Group, instance: Instance, is_older: bool) -> Bound:
    proof, ascent = group.get("proof"), group["ascent"]
    if is_older:
        proof = proof and older.newer_proof(proof, instance)
        ascent = older.newer_arrays(ascent, instance)
    bound = schema.read_bound(
        group.attrs,
        proof=schema.read_proof(proof) if proof else None,
        milestones=_read_history(group, instance, is_older),
        ascent=schema.read_arrays(ascent),
    )
    bound = older.newer_bound(bound) if is_older else bound
    if (tree := group.get("tree")) is None:
        return bound
    milestones = _read_history(tree, instance, is_older)
    return replace(bound, tree=schema.read_tree(tree.attrs, tree), tree_milestones=milestones)
