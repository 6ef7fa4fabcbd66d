def analyse(level):
    return {"loss": [(level[0] / 100 - 3) ** 2, (level[1] / 100 - 2) ** 4 + level[1] / 25]}
