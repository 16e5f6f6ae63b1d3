import type { Size } from '../../shared/config/schema.ts';
import type { DriverHost } from '../../shared/driver-api.ts';

/** For a display that can have any size: that of the first output driver, or its own if it is the first. */
export function displaySize(host: DriverHost<{ readonly Size: Size }>): Size {
  const size = { width: host.request_display_width(), height: host.request_display_height() };
  return size.width > 0 && size.height > 0 ? size : host.config.Size;
}
