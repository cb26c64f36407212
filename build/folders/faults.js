import { posix } from "node:path";
import { importsOf, sourcesIn } from "./imports.js";

/** The innermost folder that holds both ends of an import, and the part of it that holds each. */
function crossingOf({ from, to }) {
  const [fromSteps, toSteps] = [from, to].map((path) => path.split("/").slice(0, -1));
  let shared = 0;
  while (shared < fromSteps.length && fromSteps[shared] === toSteps[shared]) shared++;
  const folder = fromSteps.slice(0, shared).join("/") || ".";
  return { from, to, folder, fromPart: fromSteps[shared] ?? ".", toPart: toSteps[shared] ?? "." };
}

const rankIn = (lines, part) => lines.findIndex((line) => line.split(" ").includes(part));

function runsUpwards({ folder, fromPart, toPart }, order) {
  const [fromRank, toRank] = [fromPart, toPart].map((part) => rankIn(order[folder] ?? [], part));
  return toRank >= 0 && toRank < fromRank;
}

/** The parts along the shortest way from one to another, if there is a way. */
function wayBetween(start, end, crossings) {
  const ways = new Map([[start, [start]]]);
  for (const [part, way] of ways)
    for (const { fromPart, toPart } of crossings)
      if (fromPart === part && !ways.has(toPart)) ways.set(toPart, [...way, toPart]);
  return ways.get(end);
}

function circles(crossings) {
  return crossings.flatMap(({ from, to, folder, fromPart, toPart }) => {
    const siblings = crossings.filter((other) => other.folder === folder);
    const wayBack = wayBetween(toPart, fromPart, siblings);
    if (!wayBack) return [];
    const circle = [fromPart, ...wayBack].map((part) => posix.join(folder, part));
    return `${from} imports ${to}: a circle, ${circle.join(" > ")}`;
  });
}

function unplaced(paths, folder, lines) {
  const prefix = folder === "." ? "" : `${folder}/`;
  const parts = paths
    .filter((path) => path.startsWith(prefix))
    .map((path) => posix.dirname(path.slice(prefix.length)).split("/")[0]);
  return [...new Set(parts)]
    .filter((part) => rankIn(lines, part) < 0)
    .map((part) => `${prefix}${part} has no place in the order of folders`);
}

/** What the sources below `folders` do against the rules, a line for each fault. */
export function faultsIn(root, folders, { ORDER, BANS }) {
  const sources = sourcesIn(root, folders);
  const imports = sources.flatMap((file) => importsOf(root, file));
  const localImports = imports.filter(({ local }) => local);
  const paths = [...sources, ...localImports.map(({ to }) => to)];
  const crossings = localImports.map(crossingOf).filter(({ fromPart, toPart }) => fromPart !== toPart);
  const upwards = crossings.filter((crossing) => runsUpwards(crossing, ORDER));
  return [
    ...Object.keys(ORDER).flatMap((folder) => unplaced(paths, folder, ORDER[folder])),
    ...upwards.map(({ from, to }) => `${from} imports ${to}: upwards in the order of folders`),
    // An upward import is the fault of its circle, so the others on that circle are not blamed.
    ...circles(crossings.filter((crossing) => !upwards.includes(crossing))),
    ...imports.flatMap(({ from, to }) =>
      BANS.filter((ban) => ban.from.test(from) && ban.to.test(to)).map(({ why }) => `${from} imports ${to}: ${why}`),
    ),
  ];
}
