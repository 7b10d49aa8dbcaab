"""The wall network: a generator of plans, and the training on them. Not in the wheel.

    pip install -e ".[training]"
    python -m training.train FOLDER

It runs on the CPU, is seeded, goes on from the checkpoint in FOLDER, and leaves `walls.onnx` there for `resources/`.
The product runs that with onnxruntime, and needs neither torch nor OpenCV.

The network is a U-Net of 0.9 million weights (3.6 MB). It saw only plans that `training/plans/` draws: homes and large
buildings with solid, hollow, hatched, layered and single-line walls; doors, windows, stairs, furniture, lettering and
dimensions; then blur, noise and compression. No real picture went into it.

The shipped weights took 18,000 steps of 8 samples, about 70 minutes on two cores. The generator was improved between
resumptions during the first 7,000 steps, by what went wrong on the pictures that were not kept aside and on the PDFs. A
fresh run therefore gives a similar network, not the same one.
"""
