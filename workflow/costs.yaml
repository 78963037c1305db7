# What jobs cost on one core, from the logs of a `standard` run (python -m benchmarks.costs RESULTS).
# A rule takes `s` seconds and `mb` megabytes, and more for each unit of its work.
rules:
  unpack: {s: 3, s_per_unit: 0.15, mb: 200, unit: input_mb}
  import_dataset: {s: 60, mb: 1000}
  import_own: {s: 3, s_per_unit: 0.5, mb: 300, mb_per_unit: 20, unit: input_mb}
  builtin: {s: 3, s_per_unit: 0.1, mb: 300, unit: trials}
  read: {s: 3, s_per_unit: 0.7, mb: 600, unit: trials}
  fit: {s: 3, s_per_unit: 0.05, mb: 300, unit: trials}
  augment: {s: 3, s_per_unit: 0.004, mb: 300, unit: simulated_s}
  simulate: {s: 3, s_per_unit: 0.002, mb: 300, unit: stepped_s}
  sense: {s: 3, s_per_unit: 0.008, mb: 350, unit: sensed_s}
  scenario: {s: 3, s_per_unit: 0.01, mb: 400, unit: sensed_s}
  index: {s: 3, mb: 250}
  manifest: {s: 3, s_per_unit: 0.001, mb: 300, unit: sensed_s}
  validate_trials: {s: 3, s_per_unit: 1.0, mb: 700, unit: trials}
  validate_paired: {s: 10, mb: 400}
  paired_tables: {s: 6, mb: 400}
  merge: {s: 20, s_per_unit: 0.02, mb: 900, mb_per_unit: 0.3, unit: sensed_s}
  train: {s: 15, s_per_unit: 1, mb: 1800, mb_per_unit: 0, unit: training_s}
  metrics: {s: 3, mb: 300}
  real_windows: {s: 15, mb: 900}
  simulated_windows: {s: 3, s_per_unit: 0.02, mb: 400, mb_per_unit: 0.1, unit: sensed_s}
  pocket_windows: {s: 3, s_per_unit: 0.02, mb: 400, mb_per_unit: 0.01, unit: sensed_s}
  calibrate: {s: 40, s_per_unit: 0.005, mb: 700, mb_per_unit: 0.01, unit: sensed_s}
  gap: {s: 15, mb: 700}
  curves: {s: 15, s_per_unit: 0.03, mb: 1800, unit: steps}
  export: {s: 25, s_per_unit: 0.01, mb: 1500, unit: steps}
  phase: {s: 40, s_per_unit: 0.006, mb: 1500, unit: steps}
  full_report: {s: 40, mb: 900}
  validation_report: {s: 10, mb: 400}

dynamic_slowdown: 12 # of the dynamic engine, against the prescribed one

# Training windows a second: per epoch for a network, and in all for any other model.
windows_per_s:
  activity: {cnn3: 1500, lstm3: 100, halconstm_no_fft: 300, halconstm: 300, forest: 1000}
  step: {conv1d: 30000, conv2d: 30000, conv3d: 30000, depthwise: 30000, dilated: 30000, transposed: 30000, grouped: 9000, forest: 3000}
  speed: {cnn: 600, step_frequency: 3000, power_law: 3000, forest: 1000}
  heading: {cnn: 200, bilstm: 12, dualcnn_lstm: 20, dualcnn_transformer: 15, ionet: 14, rmpca: 1000, ham: 1000}
  footwear: {sensing_hh: 120, sensing_hh_no_attention: 120, sensing_hh_no_bilstm: 200, cnn: 300, bilstm: 150, cnn_lstm: 150, forest: 300, svm: 300, cadence: 300}
