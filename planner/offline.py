"""Networks run through onnxruntime, whose official builds report to their maker unless told not to."""

import os
from typing import Any


def switch_off_telemetry() -> None:
    """It must be done before onnxruntime loads. Processes that this one starts inherit it."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"


def open_network(model: bytes) -> Any:
    switch_off_telemetry()
    import onnxruntime

    onnxruntime.disable_telemetry_events()  # Windows' own tracing takes no notice of the variable.
    options = onnxruntime.SessionOptions()
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # The window needs the cores too.
    options.enable_cpu_mem_arena = False  # It would keep the most that each network ever needed.
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
