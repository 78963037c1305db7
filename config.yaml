# Every setting, with the values of the `quick` preset. A preset (workflow/presets/) replaces some
# of them; a file given with --config-file, and the command's options, replace the preset's.
# Unknown keys are refused. Paths are relative to the folder you run in.

preset: quick # quick, standard or paper
seed: 0
studies: [activity, step, speed, heading, footwear]
data: data # holds each real dataset as a folder or an archive; it need not exist
out: results
batches: 2 # jobs per simulation stage, for the sheet's people and again for the built-in ones

mocap:
  sheet: null # the trial sheet; by default mocap.csv in the data folder
  skip_bad_trials: true # list an unusable trial in the report; false stops the run
  # Labels that no known marker set has, by role (docs/captures.md), for example
  # {left_knee: LKNEE_OUT, left_thigh: [LT_A, LT_B, LT_C], sacrum: BACK}
  marker_map: {}

builtin:
  use: missing # `missing`: for the activities the sheet lacks; `always`; or `never`
  people: 8
  activities:
    [walking, jogging, upstairs, downstairs, sitting, standing, backward, sideways_left, sideways_right]

augment:
  mode: random # `random`: `draws` variants per trial; `grid`: `grid_steps` squared
  draws: 2
  grid_steps: 3
  cadence_range: 0.1 # plus and minus, as a share of the trial's own
  stride_range: 0.1 # of distance on the ground
  noise_deg: 1.0 # RMS of the smooth noise on each leg joint
  turning_share: 0.25 # of the walking, jogging and backward variants, which follow a winding course
  duration_s: 20

simulation:
  engine: prescribed # or dynamic (docs/simulator.md)
  rate_hz: 100
  device_kg: 10 # the exoskeleton, on top of the wearer

sensors:
  draws: 1 # tables per simulated motion, each with its own sensors
  sites:
    [waist, left_thigh, right_thigh, left_shank, right_shank, left_foot, right_foot,
     left_pocket, right_pocket, left_wrist, right_wrist, hand, chest, bag]
  orientation_sites: [chest] # these also get gravity and rotation-vector streams, like Android's
  # Spreads are standard deviations per axis. The values are assumptions for a phone-grade sensor.
  effects:
    mounting: {enabled: true, offset_m: 0.015, tilt_deg: 4}
    soft_tissue: {enabled: true, frequency_hz: 15, damping: 0.35}
    # For the pocket sites. spin_deg 180 lets the phone lie any way up.
    pocket:
      {enabled: true, around_deg: 60, spin_deg: 20, upside_down_share: 0.2, slip_deg: 3, frequency_hz: 9, damping: 0.35}
    orientation: {enabled: true, tilt_deg: 0.5, heading_deg: 3} # error of those two streams
    jitter: {enabled: true, sd_s: 0.001}
    scale: {enabled: true, sd: 0.01}
    bias: {enabled: true, acc_mps2: 0.1, gyr_radps: 0.005}
    noise: {enabled: true, acc_mps2: 0.05, gyr_radps: 0.005}
    range: {enabled: true, acc_mps2: 78.5, gyr_radps: 34.9}
    quantisation: {enabled: true, acc_mps2: 0.0024, gyr_radps: 0.0011}

# The sessions of three of the papers, acted by built-in people. Only a study that is run needs its own.
scenarios:
  speed: {people: 6, sessions: 6, duration_s: 15} # sessions span 0.5 m/s to 7 mph
  heading: {people: 5, duration_s: 12} # per course and gait
  footwear: {people: 8, sessions: 1, duration_s: 12} # sessions per shoe

validation:
  engines: [prescribed]
  # Folders of the sheet whose force plates set the contact constants. They are reported apart.
  tuning_labs: [c3dorg, ezc3d_testfiles, motonms]
  # The frames of a paired capture to score, by the first 12 digits of its SHA-256. Any other is
  # scored from its first foot off to its last strike.
  paired_frames: {"9ea3242d3dfd": [1120, 2074]}

# Each study has the keys that `activity` explains.
training:
  activity:
    models: [cnn3, lstm3, halconstm_no_fft, halconstm, forest]
    cases: null # which data to run on (docs/studies.md); null for every real dataset present
    protocols: [paper, subject]
    repeats: {paper: 1, subject: 1}
    folds: 1 # at most this many of the people's folds are run
    runs_per_job: 1 # folds and repeats that share one start of TensorFlow
    stride: null # samples between windows; null for the protocol's own
    most_windows: 600 # to train on; null for all. Test windows are never thinned.
    simulated_share: 0.14 # simulated windows added per real one, as in the paper's class counts
    epochs: 3
    per_model: {} # a model's own epochs, folds or most_windows, such as {cnn3: {epochs: 20}}
    batch_size: 32
    learning_rate: 0.003
    anneal: true # warm up, then let the rate fall along a cosine: few epochs then go far
    options: {halconstm: {fft: channels}} # or time
  step:
    models: [conv1d, conv2d, conv3d, depthwise, dilated, transposed, grouped, forest]
    cases: null
    protocols: [subject]
    repeats: {paper: 1, subject: 1}
    folds: 1
    runs_per_job: 10
    stride: null
    most_windows: 5000
    simulated_share: 0.1
    epochs: 10
    per_model: {}
    batch_size: 250
    learning_rate: 0.005
    anneal: true
  speed:
    models: [cnn, step_frequency, power_law, forest]
    cases: null
    protocols: [subject]
    repeats: {paper: 1, subject: 1}
    folds: 1
    runs_per_job: 6
    stride: null
    most_windows: 600
    simulated_share: 0.1
    epochs: 10
    per_model: {}
    batch_size: 32
    learning_rate: 0.002
    anneal: true
    # Each trial is a job on the first fold of the first case, judged by validation loss.
    search: {trials: 1, epochs: 1, most_windows: 100}
    options: {} # for example a search's best: {cnn: {filters: [27, 45], units: [180, 30]}}
  heading:
    models: [cnn, bilstm, dualcnn_lstm, dualcnn_transformer, ionet, rmpca, ham]
    cases: null
    protocols: [subject]
    repeats: {paper: 1, subject: 1}
    folds: 1
    runs_per_job: 1
    stride: 100
    most_windows: 300
    simulated_share: 0.15
    epochs: 1
    per_model: {cnn: {epochs: 8}}
    batch_size: 16
    learning_rate: 0.002
    anneal: true
    search: {trials: 1, epochs: 1, most_windows: 200} # the grid has 22 settings
    options: {} # for example {cnn: {filters: 32, width: 9}}
  footwear:
    models:
      [sensing_hh, sensing_hh_no_attention, sensing_hh_no_bilstm, cnn, bilstm, cnn_lstm, forest, svm, cadence]
    cases: [simulated_waist_2s]
    protocols: [subject]
    repeats: {paper: 1, subject: 1}
    folds: 1
    runs_per_job: 5
    stride: null
    most_windows: null
    simulated_share: 0
    epochs: 8
    per_model: {}
    batch_size: 16
    learning_rate: 0.003
    anneal: true
