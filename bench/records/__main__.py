from bench.data import just_in_time_costs
from bench.records import verified

for file, cost in verified():
    others = "; ".join(f"{source}: {costs[file]}" for source, costs in just_in_time_costs().items())
    print(f"{file}: valid, cost {cost} ({others})")
