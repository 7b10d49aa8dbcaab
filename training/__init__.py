"""The wall network: a generator of plans, and the training on them. Not in the wheel.

    pip install -e ".[training]"
    python -m training.train FOLDER

It runs on the CPU, is seeded, goes on from the checkpoint in FOLDER, and leaves `walls.onnx` there for `resources/`.
The product runs that with onnxruntime. `training/cyrillic/` makes the reader of Cyrillic.

The network is a U-Net of 1.4 million weights (5.4 MB). It saw only what `training/plans/` draws: architects' plans,
escape plans, sketches, visitors' maps and sheets with no plan, then worn by printing, scanning and photographing.

The shipped weights record their seed, steps, fonts and validation. They took 19,000 steps of 8 samples, 55 minutes on
one core with bfloat16, from earlier weights (`--start`) that had seen about 26,000 steps of earlier generators. A fresh
run therefore gives a similar network, not the same one. Validation on generated plans chooses badly among late
checkpoints, so check a new network with `benchmarks.received` and `benchmarks.pictures`.

`--encoder pretrained` puts ResNet-18 in place of the plain encoder. After 500 s of training each, it finds walls and
doors less well (F1 0.65 and 0.32, against 0.68 and 0.37), and windows and lifts better. It is three times slower.
"""
