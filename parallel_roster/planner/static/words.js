// Days, numbers, cells and findings in the planner's words.

export const OFF = -1; // in place of a shift

const dateFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });
const numberFormat = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 1 });

export const figure = (number) => numberFormat.format(number);
export const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const cellWords = (frame, cell) => (cell === OFF ? "off" : frame.shifts[cell].name);
export const dateWords = (date) => dateFormat.format(new Date(date));

export function signed(number) {
  const size = figure(Math.abs(number));
  return size === "0" ? "±0" : (number > 0 ? "+" : "−") + size;
}

export function periodWords(days) {
  return dateFormat.formatRange(new Date(days[0].date), new Date(days.at(-1).date));
}

/** What a change does to the points. */
export function riseWords(rise) {
  if (rise === 0) return "same points";
  return `${counted(Math.abs(rise), "point")} ${rise > 0 ? "worse" : "better"}`;
}

/** How far from the best a roster can be, from a share of its points. */
export function gapWords(gap) {
  if (typeof gap !== "number") return "";
  if (gap >= 1) return "It may yet get better, given time.";
  if (gap === 0) return "No better roster exists.";
  return `A better one could save at most ${figure(Math.ceil(1000 * gap) / 10)}% of the points.`;
}

/** Who and when, such as "Nurse1, Mon 1 Mar to Wed 3 Mar". */
export function whereWords(frame, { people, days }) {
  const when = [...new Set(days)].map((day) => frame.days[day].label).join(" to ");
  return [...people.map((person) => frame.people[person].name), when].filter(Boolean).join(", ");
}

/** What is wrong, with the name that the workbook gives the rule. */
export const findingWords = ({ words, name }) => (name ? `${words} (${name})` : words);

/** Such as "Nurse1, Mon 1 Mar to Wed 3 Mar", for the cells of a block, row by row. */
export function cellsWords(frame, cells) {
  const [first, last] = [cells[0], cells.at(-1)];
  const people = new Set(cells.map(({ person }) => person)).size;
  const who = people > 1 ? `${people} people` : frame.people[first.person].name;
  return `${who}, ${whereWords(frame, { people: [], days: [first.day, last.day] })}`;
}
