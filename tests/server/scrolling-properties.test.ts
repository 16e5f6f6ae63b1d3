// Every character of whatever scrolls is shown within a bounded time.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { DisplaydService } from '../../server/displayd/service.ts';
import { seeded } from '../support/property.ts';
import { Rig, type RigClient } from '../support/rig.ts';

const [WIDTH, HEIGHT] = [12, 3];
/** No two are the same, so one that is seen tells its place. */
const letters = (count: number, first = 0x4e00) =>
  Array.from({ length: count }, (_, index) => String.fromCodePoint(first + index));

const speed = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: -40, max: -1 }));
const scenario = fc.record({
  length: fc.integer({ min: 8, max: 60 }),
  beyondBasicPlane: fc.boolean(),
  // The turn of our screen, and that of another, in frames.
  turns: fc.option(fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 9 }))),
  /** A counter in the text: where it stands, how often it changes, and its values in turn. */
  counter: fc.option(
    fc.record({
      at: fc.nat(60),
      every: fc.integer({ min: 1, max: 12 }),
      values: fc.array(fc.nat(99), { minLength: 2, maxLength: 6 }),
    }),
  ),
});
type Scenario = typeof scenario extends fc.Arbitrary<infer Value> ? Value : never;

/** Plays a scenario, and gives the characters that were never on the display. */
function neverShown(rig: Rig, play: Scenario, framesPerStep: number, setText: (text: string) => void) {
  const { length, turns, counter } = play;
  const characters = letters(length, play.beyondBasicPlane ? 0x20000 : 0x4e00);
  const unseen = new Set(characters);
  const textAt = (tick: number) => {
    const count = counter ? String(counter.values[tick % counter.values.length]) : '';
    return characters.toSpliced((counter?.at ?? 0) % (length + 1), 0, count).join('');
  };
  const look = () => [...rig.rows.join('')].forEach((character) => unseen.delete(character));
  setText(textAt(0));
  if (turns) rig.client('screen_add other', `screen_set other -duration ${turns[1]}`);
  const share = turns ? (turns[0] + turns[1] + 1) / turns[0] : 1;
  // A counter that grows and shrinks moves the text by a cell, so a character can slip by once or twice.
  const bound = (counter ? 6 : 1) * (length + WIDTH) * framesPerStep * share;
  for (let frame = 1; frame <= bound && unseen.size > 0; frame++) {
    rig.film(1, look);
    look();
    if (counter && frame % counter.every === 0) setText(textAt(frame / counter.every));
    look();
  }
  return [...unseen];
}

function screenWith(rig: Rig, { turns }: Scenario, ...commands: string[]): RigClient {
  return rig.client('screen_add s', `screen_set s -duration ${turns?.[0] ?? 8}`, ...commands);
}

test('a scroller, in any box and at any speed', () => {
  // A box may reach past the display's right and bottom edges.
  const box = fc.tuple(
    fc.integer({ min: 1, max: WIDTH - 3 }),
    fc.integer({ min: 1, max: HEIGHT }),
    fc.nat(20),
    fc.nat(3),
  );
  const property = fc.property(
    scenario,
    box,
    fc.constantFrom(...'hvm'),
    speed,
    (play, [left, top, across, down], direction, pace) => {
      const rig = new Rig({ size: `${WIDTH}x${HEIGHT}` });
      const client = screenWith(rig, play, 'widget_add s w scroller');
      const set = (text: string) =>
        client.run(
          `widget_set s w ${left} ${top} ${left + across} ${top + down} ${direction} ${pace} ${text}`,
        );
      expect(neverShown(rig, play, Math.max(pace, 1), set)).toEqual([]);
    },
  );
  fc.assert(property, seeded(400));
});

test('a title, at any TitleSpeed', () => {
  const property = fc.property(scenario, fc.integer({ min: 1, max: 10 }), (play, titleSpeed) => {
    const rig = new Rig({ size: `${WIDTH}x${HEIGHT}`, config: `TitleSpeed=${titleSpeed}` });
    const client = screenWith(rig, play, 'widget_add s w title');
    const set = (text: string) => client.run(`widget_set s w ${text}`);
    expect(neverShown(rig, play, Math.max(1, 10 - titleSpeed), set)).toEqual([]);
  });
  fc.assert(property, seeded(100));
});

test('a string in a frame that slides sideways', () => {
  const property = fc.property(scenario, speed, (play, pace) => {
    const rig = new Rig({ size: `${WIDTH}x${HEIGHT}` });
    const frame = `widget_set s f 2 1 7 1 ${play.length + 2} 1 h ${pace}`;
    const client = screenWith(rig, play, 'widget_add s f frame', frame, 'widget_add s w string -in f');
    const set = (text: string) => client.run(`widget_set s w 1 1 ${text}`);
    expect(neverShown(rig, play, Math.max(pace, 1), set)).toEqual([]);
  });
  fc.assert(property, seeded(100));
});

test('the rows of a tall screen', () => {
  const property = fc.property(scenario, (play) => {
    const rig = new Rig({ size: `${WIDTH}x${HEIGHT}` });
    const client = screenWith(rig, play, `screen_set s -hgt ${play.length}`);
    const set = (text: string) =>
      [...text].forEach((row, y) =>
        client.run(`widget_add s ${y} string`, `widget_set s ${y} 1 ${y + 1} ${row}`),
      );
    expect(neverShown(rig, { ...play, counter: null }, 4, set)).toEqual([]);
  });
  fc.assert(property, seeded(50));
});

test('a displayd line, at any delay', () => {
  const property = fc.property(scenario, fc.integer({ min: 1, max: 500 }), (play, delayMs) => {
    const rig = new Rig({ size: `${WIDTH}x${HEIGHT}`, config: 'WaitTime=2' });
    const client = rig.connect(new DisplaydService(rig.core, () => {}));
    client.send(`scroll w 0 ${delayMs}ms`);
    const turns = play.turns && ([16, play.turns[1]] as [number, number]);
    expect(neverShown(rig, { ...play, turns }, 4, (text) => client.send(`line w 0 ${text}`))).toEqual([]);
  });
  fc.assert(property, seeded(100));
});
