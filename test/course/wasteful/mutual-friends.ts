function everyTwo(sc, data) {
  const lists = sc.textFile(`${data}/friends.txt`).map(line => line.split(/:? /));
  return lists
    .cartesian(lists)
    .filter(([[a], [b]]) => a < b)
    .map(([[a, ...ofA], [b, ...ofB]]) => ({
      pair: [a, b],
      areFriends: ofA.includes(b),
      shared: ofA.filter(friend => ofB.includes(friend)).sort(),
    }));
}
export const mutualFriends = (sc, data) =>
  everyTwo(sc, data)
    .filter(two => two.areFriends)
    .map(two => [two.pair, two.shared]);
export const suggestions = (sc, data) =>
  everyTwo(sc, data)
    .filter(two => !two.areFriends)
    .map(two => [two.pair, two.shared.length])
    .sortBy(([pair, count]) => [-count, pair])
    .take(5);
