$schema: https://json-schema.org/draft/2020-12/schema
description: The config once preset and overrides are merged. config.yaml explains each key.
$defs:
  share: &share {type: number, minimum: 0, maximum: 1}
  count: &count {type: integer, minimum: 1}
  positive: &positive {type: number, exclusiveMinimum: 0}
  spread: &spread {type: number, minimum: 0}
  flag: &flag {type: boolean}
  path: &path {type: string, minLength: 1}
  engine: &engine {enum: [prescribed, dynamic]}
  duration: &duration {type: number, minimum: 2, maximum: 3600}
  site: &site
    enum:
      [waist, left_thigh, right_thigh, left_shank, right_shank, left_foot, right_foot,
       left_pocket, right_pocket, left_wrist, right_wrist, hand, chest, bag]
  section: &section {type: object, additionalProperties: false}
  list: &list {type: array, minItems: 1, uniqueItems: true}
  errors: &errors
    <<: *section
    properties: {enabled: *flag, acc_mps2: *spread, gyr_radps: *spread}
  limits: &limits
    <<: *section
    properties: {enabled: *flag, acc_mps2: *positive, gyr_radps: *positive}
  most: &most {type: [integer, "null"], minimum: 50}
  counts: &counts {type: array, minItems: 1, items: *count}
  training: &training
    models: {<<: *list, items: {type: string}}
    cases: {type: [array, "null"], minItems: 1, items: {type: string}}
    protocols: {<<: *list, items: {enum: [paper, subject]}}
    repeats: {<<: *section, properties: {paper: *count, subject: *count}}
    folds: *count
    runs_per_job: *count
    stride: {type: [integer, "null"], minimum: 1}
    most_windows: *most
    simulated_share: *spread
    epochs: *count
    per_model:
      type: object
      additionalProperties:
        <<: *section
        properties: {epochs: *count, folds: *count, most_windows: *most}
    batch_size: *count
    learning_rate: *positive
    anneal: *flag

<<: *section
properties:
  preset: {enum: [quick, standard, paper]}
  seed: {type: integer, minimum: 0}
  studies: {<<: *list, items: {type: string}}
  data: *path
  out: *path
  batches: *count
  mocap:
    <<: *section
    properties:
      sheet: {type: [string, "null"], minLength: 1}
      skip_bad_trials: *flag
      marker_map:
        type: object
        additionalProperties: {type: [string, array], items: {type: string}}
  builtin:
    <<: *section
    properties:
      use: {enum: [missing, always, never]}
      people: *count
      activities:
        <<: *list
        items:
          enum: [walking, jogging, upstairs, downstairs, sitting, standing, backward, sideways_left, sideways_right]
  augment:
    <<: *section
    properties:
      mode: {enum: [random, grid]}
      draws: *count
      grid_steps: *count
      cadence_range: {type: number, minimum: 0, maximum: 0.4}
      stride_range: {type: number, minimum: 0, maximum: 0.4}
      noise_deg: {type: number, minimum: 0, maximum: 5}
      turning_share: *share
      duration_s: *duration
  simulation:
    <<: *section
    properties:
      engine: *engine
      rate_hz: {type: number, minimum: 50, maximum: 1000}
      device_kg: {type: number, minimum: 0, maximum: 100}
  sensors:
    <<: *section
    properties:
      draws: *count
      sites: {<<: *list, items: *site}
      orientation_sites: {type: array, items: *site}
      effects:
        <<: *section
        properties:
          mounting:
            <<: *section
            properties: {enabled: *flag, offset_m: *spread, tilt_deg: *spread}
          soft_tissue:
            <<: *section
            properties: {enabled: *flag, frequency_hz: *positive, damping: *positive}
          pocket:
            <<: *section
            properties:
              enabled: *flag
              around_deg: *spread
              spin_deg: *spread
              upside_down_share: *share
              slip_deg: *spread
              frequency_hz: *positive
              damping: *positive
          orientation:
            <<: *section
            properties: {enabled: *flag, tilt_deg: *spread, heading_deg: *spread}
          jitter: {<<: *section, properties: {enabled: *flag, sd_s: *spread}}
          scale: {<<: *section, properties: {enabled: *flag, sd: *spread}}
          bias: *errors
          noise: *errors
          range: *limits
          quantisation: *limits
  scenarios:
    <<: *section
    properties:
      speed: &sessions
        <<: *section
        properties: {people: *count, sessions: *count, duration_s: *duration}
      heading: {<<: *section, properties: {people: *count, duration_s: *duration}}
      footwear: *sessions
  validation:
    <<: *section
    properties:
      engines: {<<: *list, items: *engine}
      tuning_labs: {type: array, items: {type: string}}
      paired_frames:
        type: object
        additionalProperties: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 0}}
  training:
    <<: *section
    properties:
      activity:
        <<: *section
        properties:
          <<: *training
          options:
            <<: *section
            properties:
              halconstm: {<<: *section, properties: {fft: {enum: [channels, time]}}}
      step: {<<: *section, properties: *training}
      speed:
        <<: *section
        properties:
          <<: *training
          search:
            <<: *section
            properties: {trials: {type: integer, minimum: 0}, epochs: *count, most_windows: *most}
          options:
            <<: *section
            properties:
              cnn: {<<: *section, properties: {filters: *counts, units: *counts, dropout: *share}}
      heading:
        <<: *section
        properties:
          <<: *training
          search:
            <<: *section
            properties: {trials: {type: integer, minimum: 0, maximum: 22}, epochs: *count, most_windows: *most}
          options:
            <<: *section
            properties:
              cnn: {<<: *section, properties: {filters: *count, width: *count}}
              bilstm: {<<: *section, properties: {units: *count, depth: *count}}
              dualcnn_lstm: {<<: *section, properties: {long_filters: *count, units: *count}}
              dualcnn_transformer: {<<: *section, properties: {depth: *count, heads: *count}}
      footwear: {<<: *section, properties: *training}
