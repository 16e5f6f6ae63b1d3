// The kernel's request numbers and structures, under the names in its headers. Fields are byte offsets.
// A test compares every number here with the C compiler's, for each processor that we ship for.

/** The size of a C `long` and of a pointer. */
export function wordSize(arch: string = process.arch): 4 | 8 {
  return ['arm', 'ia32', 'mips', 'mipsel', 'ppc', 's390'].includes(arch) ? 4 : 8;
}

export const KERNEL_CONSTANTS = {
  I2C_SLAVE: 0x0703,
  I2C_FUNCS: 0x0705,
  I2C_SMBUS: 0x0720,
  I2C_FUNC_I2C: 0x1,
  I2C_FUNC_SMBUS_WRITE_BYTE: 0x4_0000,
  I2C_FUNC_SMBUS_WRITE_BYTE_DATA: 0x10_0000,
  I2C_FUNC_SMBUS_WRITE_WORD_DATA: 0x40_0000,
  I2C_FUNC_SMBUS_WRITE_I2C_BLOCK: 0x800_0000,
  I2C_SMBUS_WRITE: 0,
  I2C_SMBUS_BYTE: 1,
  I2C_SMBUS_BYTE_DATA: 2,
  I2C_SMBUS_WORD_DATA: 3,
  I2C_SMBUS_I2C_BLOCK_DATA: 8,
  I2C_SMBUS_BLOCK_MAX: 32,

  GPIO_GET_CHIPINFO_IOCTL: 0x8044_b401,
  GPIO_V2_GET_LINEINFO_IOCTL: 0xc100_b405,
  GPIO_V2_GET_LINE_IOCTL: 0xc250_b407,
  GPIO_V2_LINE_SET_VALUES_IOCTL: 0xc010_b40f,
  GPIO_MAX_NAME_SIZE: 32,
  GPIO_V2_LINES_MAX: 64,
  GPIO_V2_LINE_FLAG_USED: 0x1,
  GPIO_V2_LINE_FLAG_OUTPUT: 0x8,
  GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES: 2,
} as const;

/** These are the same on every processor. */
export const FIXED_LAYOUTS = {
  i2c_smbus_data: { sizeof: 34 },
  gpiochip_info: { sizeof: 68, label: 32, lines: 64 },
  gpio_v2_line_info: { sizeof: 256, consumer: 32, offset: 64, flags: 72 },
  gpio_v2_line_request: {
    sizeof: 592,
    offsets: 0,
    consumer: 256,
    'config.flags': 288,
    'config.num_attrs': 296,
    'config.attrs[0].attr.id': 320,
    'config.attrs[0].attr.values': 328,
    'config.attrs[0].mask': 336,
    num_lines: 560,
    fd: 588,
  },
  gpio_v2_line_values: { sizeof: 16, bits: 0, mask: 8 },
  js_event: { sizeof: 8, value: 4, type: 6, number: 7 },
} as const;

interface WordLayouts {
  readonly i2c_smbus_ioctl_data: Record<'sizeof' | 'read_write' | 'command' | 'size' | 'data', number>;
  readonly input_event: Record<'sizeof' | 'type' | 'code' | 'value', number>;
}

/** These hold a pointer or a `long`. */
export function wordLayouts(word: number = wordSize()): WordLayouts {
  return {
    i2c_smbus_ioctl_data: { sizeof: 8 + word, read_write: 0, command: 1, size: 4, data: 8 },
    input_event: { sizeof: 2 * word + 8, type: 2 * word, code: 2 * word + 2, value: 2 * word + 4 },
  };
}
