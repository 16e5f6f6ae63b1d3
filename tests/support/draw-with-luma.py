"""Draws a random picture with luma.oled, and prints it with the I2C transfers that luma made, as JSON.

With a fourth argument, it changes one character that many times, and prints the cost of one change.
"""
import json
import random
import sys
import time

from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image, ImageDraw


class Bus:
    transfers = []

    def write_i2c_block_data(self, address, control, data):
        self.transfers.append([control, *data])


chip, width, height = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
display = getattr(device, chip)(i2c(bus=Bus()), width=width, height=height)
if len(sys.argv) > 4:
    images = [Image.new("1", (width, height)) for _ in range(10)]
    for digit, image in enumerate(images):
        ImageDraw.Draw(image).text((0, 16), f"Time 12:00:0{digit}", fill=1)
    frames, start = int(sys.argv[4]), time.process_time()
    for frame in range(frames):
        Bus.transfers.clear()
        display.display(images[frame % 10])
    ms = (time.process_time() - start) * 1000 / frames
    print(json.dumps({"ms": ms, "bytes": sum(map(len, Bus.transfers))}))
    sys.exit()

random.seed(1)
lit = [random.getrandbits(1) for _ in range(width * height)]
image = Image.new("1", (width, height))
image.putdata(lit)
display.display(image)
print(json.dumps({"lit": lit, "transfers": Bus.transfers}))
