"""Driving the kernels: rounds, threads, time limits and Ctrl-C."""
