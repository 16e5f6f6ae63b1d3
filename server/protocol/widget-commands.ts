import type { ClientWidget } from './client-screen.ts';
import { type CommandTable, SUCCESS, huh, outcome, withoutDash } from './command.ts';
import { WIDGET_TYPES, readShape } from './widget-arguments.ts';

export const widgetCommands: CommandTable = {
  widget_add(client, args) {
    if (args.length < 4 || args.length > 6)
      return huh('Usage: widget_add <screenid> <widgetid> <widgettype> [-in <id>]');
    const [, screenId = '', id = '', typeName, option = '', frameId] = args;
    const screen = client.screens.get(screenId);
    if (!screen) return huh('Invalid screen id');
    const type = WIDGET_TYPES.find((name) => name === typeName);
    if (!type) return huh('Invalid widget type');
    let frame: ClientWidget | undefined;
    if (withoutDash(option) === 'in') {
      if (frameId === undefined) return huh('Specify a frame to place widget in');
      frame = screen.findWidget(frameId);
      if (!frame) return huh('Error finding frame');
      if (frame.type !== 'frame') return huh('Only a frame can hold widgets');
    }
    return outcome(screen.addWidget(id, type, frame));
  },

  widget_del(client, args) {
    if (args.length !== 3) return huh('Usage: widget_del <screenid> <widgetid>');
    const screen = client.screens.get(args[1] ?? '');
    if (!screen) return huh('Invalid screen id');
    const widget = screen.findWidget(args[2] ?? '');
    if (!widget) return huh('Invalid widget id');
    screen.deleteWidget(widget);
    return SUCCESS;
  },

  widget_set(client, args) {
    if (args.length < 4) return huh('Usage: widget_set <screenid> <widgetid> <widget-SPECIFIC-data>');
    const screen = client.screens.get(args[1] ?? '');
    if (!screen) return huh('Unknown screen id');
    const widget = screen.findWidget(args[2] ?? '');
    if (!widget) return huh('Unknown widget id');
    const shape = readShape(widget.type, args, client);
    return outcome(typeof shape === 'string' ? shape : screen.setWidget(widget, shape));
  },
};
