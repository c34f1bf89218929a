from bench.just_in_time import published
from bench.records import verified

for file, cost in verified():
    print(f"{file}: valid, cost {cost}, published {published()[file]}")
