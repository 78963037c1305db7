"""Exported models.

`writing.export_study` trains a study's compact model and writes its folder. `predicting.predict`
runs such a folder on a recording and gives a row per window; it needs no TensorFlow.
"""
