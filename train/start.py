"""Writes the weights of networks that have learnt nothing:  python start.py DENOISER MAP"""

import sys
from pathlib import Path

import torch
from network import Denoiser, SamplingMap
from weights import write_weights

if __name__ == "__main__":
    torch.manual_seed(0)
    write_weights(Denoiser(), Path(sys.argv[1]))
    write_weights(SamplingMap(), Path(sys.argv[2]))
