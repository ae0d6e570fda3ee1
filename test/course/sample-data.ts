import { seeded } from "../bench/data";

// The lessons' and labs' data, each file from a seed. `npm run docs` writes it into data/.

function dice(seed) {
  const random = seeded(seed * 7919);
  for (let i = 0; i < 5; i++) random();
  const upTo = (count, skew = 1) => Math.floor(random() ** skew * count);
  return { random, upTo, pick: (items, skew = 1) => items[upTo(items.length, skew)] };
}

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const text = lines => `${lines.join("\n")}\n`;
const two = n => String(n).padStart(2, "0");

const NOUNS = "river boat stone bridge lamp garden window road cloud field door market hill bell".split(" ");
const ADJECTIVES = "old quiet green small bright cold distant narrow".split(" ");
const VERBS = "finds follows passes hides meets leaves watches".split(" ");
const RARE =
  "amber birch cedar dune ember fern grove harbour island juniper kettle lantern meadow nettle orchard pebble quarry reed".split(
    " ",
  );

function prose(seed, count, rare = 0) {
  const { random, pick } = dice(seed);
  const thing = () => [
    pick(["the", "a"], 2),
    ...(random() < 0.5 ? [pick(ADJECTIVES, 2)] : []),
    random() < rare ? pick(RARE) : pick(NOUNS, 2),
  ];
  const sentence = () =>
    [...thing(), pick(VERBS, 1.5), ...thing()].join(" ").replace(/^./, first => first.toUpperCase());
  return text(times(count, sentence));
}

function log(seed, count, broken = 0) {
  const { random, upTo, pick } = dice(seed);
  const pages = ["/", "/search", "/cart", "/help", "/login", "/about"];
  return text(
    times(count, at => {
      const time = `${two(8 + Math.floor((at / count) * 12))}:${two(Math.floor((at / count) * 720) % 60)}`;
      const line = `${time} 10.0.0.${1 + upTo(40, 2)} ${pick(pages, 2)} ${pick([200, 200, 304, 404, 500], 2.5)} ${100 + upTo(4000)}`;
      return random() < broken ? line.split(" ").slice(0, 2).join(" ") : line;
    }),
  );
}

function scores(seed, students, courses) {
  const { random, upTo } = dice(seed);
  const ceilings = courses.map(() => 88 + upTo(13));
  const rows = times(students, at =>
    courses.flatMap((course, n) => (random() < 0.85 ? `s${two(at + 1)},${course},${ceilings[n] - upTo(48, 1.3)}` : [])),
  );
  return text(["student,course,score", ...rows.flat()]);
}

function shop(seed, sales) {
  const { upTo, pick } = dice(seed);
  const products = "tea rice soap oil salt milk bread jam eggs flour honey beans".split(" ");
  const sold = products.filter((_, at) => (at + seed) % 5 !== 0);
  return {
    "stores.csv": text([
      "store,city",
      ...times(6, at => `st${at + 1},${["Leeds", "Chengdu", "Lima"][(at + seed) % 3]}`),
    ]),
    "products.csv": text(["product,price", ...products.map(product => `${product},${1 + upTo(12)}`)]),
    "sales.csv": text([
      "store,product,quantity",
      ...times(sales, () => `st${1 + upTo(5)},${pick(sold, 1.5)},${1 + upTo(9)}`),
    ]),
  };
}

function friends(seed, count) {
  const { upTo } = dice(seed);
  const lists = times(count, () => new Set<number>());
  const join = (a, b) => a !== b && lists[a].add(b) && lists[b].add(a);
  for (let at = 0; at < count * 3; at++) join(at % count, at < count ? (at + 1) % count : upTo(count, 1.5));
  return text(lists.map((list, at) => `u${two(at)}: ${[...list].map(other => `u${two(other)}`).join(" ")}`));
}

function links(seed, count) {
  const { upTo } = dice(seed);
  const all = times(count * 4, at => [at % count, at < count ? (at + 1) % count : upTo(count, 2.5)]);
  return text([
    ...new Set(all.filter(([from, to]) => from !== to).map(link => link.map(page => `p${two(page)}`).join(" "))),
  ]);
}

function points(seed, count) {
  const { random, upTo } = dice(seed);
  const centres = [
    [2, 2],
    [7, 3],
    [4, 7],
  ].map(centre => centre.map(x => x + random()));
  return text(
    times(count, () =>
      centres[upTo(3)].map(x => (x + (random() + random() + random() - 1.5) * 2.5).toFixed(3)).join(","),
    ),
  );
}

const COURSES = ["algebra", "biology", "history", "music", "physics"];

const LABS = {
  "labs/1-word-count": seed => ({ "text.txt": prose(seed, 200) }),
  "labs/2-course-scores": seed => ({ "scores.csv": scores(seed, 60, COURSES) }),
  "labs/3-web-logs": seed => ({ "access.log": log(seed, 250, 0.03) }),
  "labs/4-store-sales": seed => shop(seed, 400),
  "labs/5-inverted-index": seed =>
    Object.fromEntries(["a", "b", "c", "d"].map((name, at) => [`${name}.txt`, prose(seed * 10 + at, 60, 0.06)])),
  "labs/6-mutual-friends": seed => ({ "friends.txt": friends(seed, 24) }),
  "labs/7-pagerank": seed => ({ "links.txt": links(seed, 30) }),
  "labs/8-k-means": seed => ({ "points.csv": points(seed, 300) }),
  "lab-template": seed => ({ "text.txt": prose(seed, 60) }),
};

const under = (folder, files) => Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]);

/** By path under data/. */
export const SAMPLE_DATA: Record<string, string> = Object.fromEntries([
  ...under("samples", {
    "story.txt": prose(1, 200),
    "access.log": log(2, 400),
    "scores.csv": scores(3, 8, COURSES.slice(0, 3)),
    "notes/2024-11.txt": prose(4, 2),
    "notes/2024-12.txt": prose(5, 3),
    "notes/2025-01.txt": prose(6, 4),
    ...shop(7, 30),
  }),
  ...Object.entries(LABS).flatMap(([lab, make], at) =>
    ["data", "data-2", "data-hidden"].flatMap((folder, n) => under(`${lab}/${folder}`, make(10 + at * 3 + n))),
  ),
]);
