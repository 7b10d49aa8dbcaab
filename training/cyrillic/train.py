"""Train the reader of Cyrillic, and write it as an ONNX file."""

import io
import json
import os
import sys
import warnings
from importlib.metadata import distribution
from itertools import groupby
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor, nn

from training.cyrillic.words import ALPHABET, sample
from training.exporting import provenance

READER = "rapidocr/models/PP-OCRv6_rec_small.onnx"
FEATURES = "p2o.pd_op.pool2d.1.0"  # The last of the reader's values that looks only at the letters nearby.
WORDS, HELD_OUT, EPOCHS, BATCH = 14_000, 500, 14, 48
WIDTH = 192


def features_of(seeds: range) -> list[tuple[Tensor, str]]:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    reader = onnx.load(str(distribution("rapidocr").locate_file(READER)))
    reader.graph.output.append(onnx.helper.make_tensor_value_info(FEATURES, onnx.TensorProto.FLOAT, None))
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    backbone = onnx.utils.Extractor(reader).extract_model(["x"], [FEATURES])
    session, found = onnxruntime.InferenceSession(backbone.SerializeToString(), options), []
    for picture, words in map(sample, seeds):
        (features,) = session.run(None, {"x": np.repeat(picture[None, None] / np.float32(127.5) - 1, 3, axis=1)})
        found.append((torch.from_numpy(features[0, :, 0].T.copy()), words))
    return found


def new_head(inputs: int) -> nn.Module:
    """Features by sample, channel and step in; the logits of the blank and of each letter out."""
    return nn.Sequential(
        *(nn.BatchNorm1d(inputs), nn.Dropout(0.1), nn.Conv1d(inputs, WIDTH, 1), nn.GELU()),
        *(nn.Conv1d(WIDTH, WIDTH, 5, padding=2), nn.BatchNorm1d(WIDTH), nn.GELU(), nn.Dropout(0.15)),
        nn.Conv1d(WIDTH, len(ALPHABET) + 1, 3, padding=1),
    )


@torch.no_grad()
def share_right(head: nn.Module, examples: list[tuple[Tensor, str]]) -> float:
    """Of whole words, in either case."""
    head.eval()
    steps = (head(features.T[None])[0].argmax(0).tolist() for features, _ in examples)
    read = ("".join(ALPHABET[k - 1] for k, _ in groupby(each) if k) for each in steps)
    return float(np.mean([one.lower() == words.lower() for one, (_, words) in zip(read, examples, strict=True)]))


def train(path: Path) -> None:
    torch.manual_seed(0)
    held_out, examples = features_of(range(HELD_OUT)), features_of(range(HELD_OUT, HELD_OUT + WORDS))
    head = new_head(examples[0][0].shape[1])
    optimiser = torch.optim.AdamW(head.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, EPOCHS * (WORDS // BATCH))
    for epoch in range(EPOCHS):
        head.train()
        by_length = (torch.tensor([len(each) for each, _ in examples]) + 2 * torch.rand(WORDS)).argsort()
        for first in (BATCH * torch.randperm(WORDS // BATCH)).tolist():
            features, words = zip(*(examples[k] for k in by_length[first : first + BATCH]), strict=True)
            logits = head(nn.utils.rnn.pad_sequence(list(features)).permute(1, 2, 0)).permute(2, 0, 1)
            letters = torch.tensor([ALPHABET.index(letter) + 1 for letter in "".join(words)])
            lengths = (list(map(len, each)) for each in (features, words))
            optimiser.zero_grad()
            nn.functional.ctc_loss(logits.log_softmax(2), letters, *lengths, zero_infinity=True).backward()
            optimiser.step()
            schedule.step()
        print(epoch, right := round(share_right(head, held_out), 3), flush=True)
    file, sizes = io.BytesIO(), {name: {0: "count", 2: "steps"} for name in ("features", "shares")}
    with warnings.catch_warnings(action="ignore"):
        names = {"input_names": ["features"], "output_names": ["shares"], "dynamic_axes": sizes}
        torch.onnx.export(
            nn.Sequential(head, nn.Softmax(1)).eval(),
            examples[0][0].T[None],
            file,
            dynamo=False,
            opset_version=17,
            **names,
        )
    model = onnx.load_from_string(file.getvalue())
    facts = {"alphabet": ALPHABET, "features": FEATURES, "words_right": right, **provenance()}
    onnx.helper.set_model_props(model, {name: json.dumps(value) for name, value in facts.items()})
    onnx.save(model, path)


if __name__ == "__main__":
    torch.set_num_threads(1)
    train(Path(sys.argv[1]))
