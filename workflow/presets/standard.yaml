# Quotable figures on two cores.
batches: 4
builtin: {use: always, people: 16}
augment: {draws: 3}
validation: {engines: [prescribed, dynamic]}
training:
  activity: {repeats: {paper: 2, subject: 1}, folds: 5, most_windows: null, epochs: 6, batch_size: 48}
