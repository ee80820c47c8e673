"""Streams ever better tours over gRPC: python3 client.py [address]

It needs grpcio and grpcio-tools, and the stubs that this makes, from the project's root:

    python3 -m grpc_tools.protoc -I proto --python_out=STUBS --grpc_python_out=STUBS proto/roundsman/v1/solver.proto

Put the folder STUBS on PYTHONPATH.
"""

import math
import os
import sys

import grpc
from roundsman.v1 import solver_pb2, solver_pb2_grpc

# The matrix, row by row. Infinity forbids a leg.
COSTS = [0, 4.5, 9, 7, 0, 2, 3, math.inf, 0]

request = solver_pb2.SolveRequest(
    instance=solver_pb2.Instance(
        stops=[solver_pb2.Stop(id=name) for name in ("depot", "school", "bakery")],
        matrix=solver_pb2.Matrix(cells=COSTS),
    ),
    route=solver_pb2.Route(start=0),
    limits=solver_pb2.Limits(time_ms=500),
)
key = os.environ.get("ROUNDSMAN_API_KEY")
metadata = [("authorization", f"Bearer {key}")] if key else []

with grpc.insecure_channel(sys.argv[1] if len(sys.argv) > 1 else "localhost:50051") as channel:
    for job in solver_pb2_grpc.SolverServiceStub(channel).SolveStream(request, metadata=metadata, timeout=60):
        print(solver_pb2.Job.State.Name(job.state), job.tour.cost, " > ".join(job.tour.ids))
