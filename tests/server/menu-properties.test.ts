import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { menuCommand } from '../support/commands.ts';
import { seeded } from '../support/property.ts';
import { Rig, SIX_KEYS } from '../support/rig.ts';

const who = fc.nat(2);
const step = fc.oneof(
  { weight: 10, arbitrary: fc.record({ who, command: menuCommand }) },
  {
    weight: 10,
    arbitrary: fc.record({ key: fc.constantFrom(...SIX_KEYS, 'Enter', 'Enter', 'Escape', '5', 'A') }),
  },
  fc.record({ who, leaves: fc.constant(true) }),
);
const menuKeys = fc.constantFrom(SIX_KEYS, ['Enter', 'Up'], ['Enter', 'Down'], ['Enter', 'Up', 'Down']);

/** An item's label names its client and its id, so that the display tells which item is selected. */
const labelled = (command: string, client: number) =>
  command
    .replace(/^(menu_add_item \S+ (\S+) \S+) Label/, `$1 ${client}:$2`)
    .replace(/-text (\\ |\S)+/g, '-is_hidden false');

test('under random commands, keys and disconnects, the menu can be left and selects only what was chosen', () => {
  let selects = 0;
  fc.assert(
    fc.property(
      fc.array(step, { maxLength: 120, size: 'max' }),
      menuKeys,
      fc.boolean(),
      (steps, menuKeys, permissive) => {
        const rig = new Rig({ menuKeys, config: `[menu]\nPermissiveGoto=${permissive}` });
        const clients = [rig.client(), rig.client(), rig.client()];
        const takeSelects = () =>
          clients.flatMap((client, index) =>
            client
              .events()
              .flatMap((event) => /^menuevent select (.*)/.exec(event)?.[1]?.replace(/^/, `${index}:`) ?? []),
          );
        for (const each of steps) {
          const selected = rig.look().find((row) => row.startsWith('>'));
          if ('key' in each) rig.press(each.key);
          else if ('command' in each)
            clients[each.who]!.session.receive(`${labelled(each.command, each.who)}\n`);
          else {
            clients[each.who]!.session.release();
            clients[each.who] = rig.client();
          }
          for (const label of takeSelects()) {
            selects++;
            expect([each, selected?.slice(1, 4)]).toEqual([{ key: 'Enter' }, label]);
          }
        }
        const isOpen = () => rig.core.rotation.current !== rig.core.serverScreen;
        for (let presses = 0; isOpen() && presses < 100; presses++) rig.press('Escape');
        expect([isOpen(), takeSelects(), rig.log.filter((line) => line.startsWith('error'))]).toEqual([
          false,
          [],
          [],
        ]);
      },
    ),
    seeded(300),
  );
  expect(selects).toBeGreaterThan(50);
});
