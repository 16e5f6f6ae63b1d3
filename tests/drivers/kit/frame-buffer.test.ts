import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { FrameBuffer } from '../../../drivers/kit/index.ts';
import { seeded } from '../../support/property.ts';

const changes = (buffer: FrameBuffer, bridge = 0) =>
  buffer.takeChanges(bridge).map(({ x, y, cells }) => `${x},${y}:${cells.join('')}`);

test('the changes are everything at first and after invalidate, and otherwise what differs', () => {
  const buffer = new FrameBuffer({ width: 4, height: 2 }, '.');
  expect(changes(buffer)).toEqual(['1,1:....', '1,2:....']);
  expect(changes(buffer)).toEqual([]);
  buffer.write(1, 2, 'a.bc');
  expect(changes(buffer)).toEqual(['1,2:a', '3,2:bc']);
  buffer.invalidate();
  expect(changes(buffer)).toEqual(['1,1:....', '1,2:a.bc']);
});

test('runs are joined over no more unchanged cells than the bridge', () => {
  const buffer = new FrameBuffer({ width: 8, height: 1 }, '.');
  buffer.takeChanges();
  buffer.write(1, 1, 'a.b..c');
  expect(changes(buffer, 1)).toEqual(['1,1:a.b', '6,1:c']);
});

test('a code point is a cell, and what is outside is dropped', () => {
  const buffer = new FrameBuffer({ width: 3, height: 2 }, '.');
  buffer.write(0, 1, 'a😀bcd');
  buffer.write(1, 0, 'x');
  buffer.write(1, 3, 'x');
  expect(buffer.rows()).toEqual([
    ['😀', 'b', 'c'],
    ['.', '.', '.'],
  ]);
});

test('a device that gets only the changes shows the whole picture', () => {
  const writes = fc.tuple(fc.integer({ min: -3, max: 12 }), fc.nat(4), fc.string());
  fc.assert(
    fc.property(fc.array(fc.array(writes)), fc.nat(4), (frames, bridge) => {
      const buffer = new FrameBuffer({ width: 10, height: 3 }, ' ');
      const device = new FrameBuffer({ width: 10, height: 3 }, 'unknown');
      for (const frame of frames) {
        buffer.clear();
        for (const write of frame) buffer.write(...write);
        for (const { x, y, cells } of buffer.takeChanges(bridge)) device.write(x, y, cells);
        expect(device.rows()).toEqual(buffer.rows());
      }
    }),
    seeded(),
  );
});
