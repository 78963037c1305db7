# The publications' full budgets, for a cluster.
batches: 16
builtin: {use: always, people: 35}
augment: {mode: grid, duration_s: 60}
validation: {engines: [prescribed, dynamic]}
training:
  activity:
    repeats: {paper: 10, subject: 10}
    folds: 5
    most_windows: null
    epochs: 150
    batch_size: 64
    learning_rate: 0.001
    anneal: false
