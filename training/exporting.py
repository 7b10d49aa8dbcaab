"""A trained network as an ONNX file that says how it was made."""

import io
import json
import subprocess
import warnings
from pathlib import Path
from typing import Any

import onnx
import torch

from training.network import Shipped
from training.plans.lettering import fonts
from training.plans.paper import COARSE_MAPS, FINE_MAPS


def provenance() -> dict[str, Any]:
    asked = subprocess.run(["git", "rev-parse", "--short", "HEAD"], capture_output=True, text=True, check=False)
    return {"commit": asked.stdout.strip(), "torch": str(torch.__version__), "fonts": [path.stem for path in fonts()]}


def export(network: torch.nn.Module, path: Path, facts: dict[str, Any]) -> None:
    outputs, file = ["fine", "coarse", "scales"], io.BytesIO()
    sizes = {"picture": {0: "rows", 1: "columns"}} | {
        name: {1: f"{name}_rows", 2: f"{name}_columns"} for name in outputs
    }
    with warnings.catch_warnings(action="ignore"):
        example = (torch.zeros(64, 64, 3, dtype=torch.uint8),)
        names = {"input_names": ["picture"], "output_names": outputs, "dynamic_axes": sizes}
        torch.onnx.export(Shipped(network).eval(), example, file, dynamo=False, opset_version=17, **names)
    model = onnx.load_from_string(file.getvalue())
    facts = {"fine_maps": FINE_MAPS, "coarse_maps": COARSE_MAPS, **facts}
    onnx.helper.set_model_props(model, {name: json.dumps(value) for name, value in facts.items()})
    onnx.save(model, path)
