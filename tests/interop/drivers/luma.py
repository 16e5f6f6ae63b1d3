"""Draws a random picture with luma.oled, and prints it with the I2C transfers that luma made, as JSON."""
import json
import random
import sys

from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image


class Bus:
    transfers = []

    def write_i2c_block_data(self, address, control, data):
        self.transfers.append([control, *data])


chip, width, height = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
display = getattr(device, chip)(i2c(bus=Bus()), width=width, height=height)
random.seed(1)
lit = [random.getrandbits(1) for _ in range(width * height)]
image = Image.new("1", (width, height))
image.putdata(lit)
display.display(image)
print(json.dumps({"lit": lit, "transfers": Bus.transfers}))
