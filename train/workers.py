"""Runs a training in several processes. These networks are too small for torch to share one step among threads."""

from collections.abc import Callable
from multiprocessing.synchronize import Barrier
from typing import NamedTuple

import torch
import torch.multiprocessing
from torch import Tensor

# The count is fixed, so that the result does not depend on the machine.
WORKERS = 2
MAX_WEIGHTS = 1_000_000


class Team(NamedTuple):
    """One worker's view of them all."""

    rank: int
    barrier: Barrier
    shared: Tensor

    def share[Item](self, items: list[Item]) -> list[Item]:
        """This worker's part of a list."""
        return items[self.rank :: WORKERS]

    def average(self, tensors: list[Tensor]) -> None:
        """Replaces each tensor by its mean over the workers."""
        sizes = [tensor.numel() for tensor in tensors]
        self.shared[self.rank, : sum(sizes)] = torch.cat([tensor.flatten() for tensor in tensors])
        self.barrier.wait()
        means = self.shared[:, : sum(sizes)].mean(0)
        self.barrier.wait()
        for tensor, mean in zip(tensors, means.split(sizes), strict=True):
            tensor.copy_(mean.view_as(tensor))


def work(rank: int, barrier: Barrier, shared: Tensor, task: Callable[..., None], *arguments: object) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    # Each level of the U-Net, and each length of window, is compiled for its own shape.
    torch._dynamo.config.recompile_limit = 32
    task(Team(rank, barrier, shared), *arguments)


def in_team(task: Callable[..., None], *arguments: object) -> None:
    """Calls `task` in each worker, with its `Team` and the arguments. If one fails, the others are ended."""
    barrier = torch.multiprocessing.get_context("spawn").Barrier(WORKERS)
    shared = torch.zeros(WORKERS, MAX_WEIGHTS).share_memory_()
    torch.multiprocessing.spawn(work, (barrier, shared, task, *arguments), WORKERS)
