# Every model, briefly. Its values are those of config.yaml.
{}
