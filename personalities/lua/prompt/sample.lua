local number = math.random(1000000000)
number = number + 1
print(number)
