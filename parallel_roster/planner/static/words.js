// Days, numbers and cells in the planner's words.

export const OFF = -1;

const dayFormat = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  month: "short",
  timeZone: "UTC",
});
const dateFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });
const numberFormat = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 1 });

export const figure = (number) => numberFormat.format(number);
export const signed = (number) => (number > 0 ? "+" : "") + figure(number).replace("-", "−");
export const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const dayWords = (day) => dayFormat.format(new Date(day.date)).replace(",", "");
export const cellWords = (frame, cell) => (cell === OFF ? "off" : frame.shifts[cell].name);

export function periodWords(days) {
  return dateFormat.formatRange(new Date(days[0].date), new Date(days.at(-1).date));
}

/** How far from the best a roster can be, from a share of its points. */
export function gapWords(gap) {
  if (gap === null || gap === undefined) return "";
  if (gap === 0) return "No better roster exists.";
  return `A better one could save at most ${figure(Math.max(100 * gap, 0.1))}% of the points.`;
}
