# Every setting, with the values of the `quick` preset. A preset (workflow/presets/) replaces some
# of them; a file given with --config-file, and the command's options, replace the preset's.
# Unknown keys are refused. Paths are relative to the folder you run in.

preset: quick # quick, standard or paper
seed: 0
studies: [activity]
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
  # Spreads are standard deviations per axis. The values are assumptions for a phone-grade sensor.
  effects:
    mounting: {enabled: true, offset_m: 0.015, tilt_deg: 4}
    soft_tissue: {enabled: true, frequency_hz: 15, damping: 0.35}
    # For the pocket sites. spin_deg 180 lets the phone lie any way up.
    pocket:
      {enabled: true, around_deg: 60, spin_deg: 20, upside_down_share: 0.2, slip_deg: 3, frequency_hz: 9, damping: 0.35}
    jitter: {enabled: true, sd_s: 0.001}
    scale: {enabled: true, sd: 0.01}
    bias: {enabled: true, acc_mps2: 0.1, gyr_radps: 0.005}
    noise: {enabled: true, acc_mps2: 0.05, gyr_radps: 0.005}
    range: {enabled: true, acc_mps2: 78.5, gyr_radps: 34.9}
    quantisation: {enabled: true, acc_mps2: 0.0024, gyr_radps: 0.0011}

validation:
  engines: [prescribed]
  # Folders of the sheet whose force plates set the contact constants. They are reported apart.
  tuning_labs: [c3dorg, ezc3d_testfiles, motonms]
  # The frames of a paired capture to score, by the first 12 digits of its SHA-256. Any other is
  # scored from its first foot off to its last strike.
  paired_frames: {"9ea3242d3dfd": [1120, 2074]}

training:
  activity:
    models: [cnn3, lstm3, halconstm_no_fft, halconstm, forest]
    protocols: [paper, subject]
    repeats: {paper: 1, subject: 1}
    folds: 1 # at most this many of the `subject` protocol's folds are run
    most_windows: 600 # of real windows, or of simulated ones if there are no real; null for all
    simulated_share: 0.14 # simulated windows added per real one, as in the paper's class counts
    epochs: 3
    batch_size: 32
    learning_rate: 0.003
    anneal: true # warm up, then let the rate fall along a cosine: few epochs then go far
    options: {halconstm: {fft: channels}} # or time
