import type { SparkContext } from "tsrdd";

function friendLists(sc: SparkContext, data: string) {
  return sc
    .textFile(`${data}/friends.txt`)
    .map(line => line.split(": "))
    .map(([user, friends]) => [user, friends.split(" ").sort()]);
}

const inOrder = (a: string, b: string): [string, string] => (a < b ? [a, b] : [b, a]);

export function mutualFriends(sc: SparkContext, data: string) {
  return friendLists(sc, data)
    .flatMap(([user, friends]) => friends.map(friend => [inOrder(user, friend), friends]))
    .reduceByKey((a, b) => a.filter(friend => b.includes(friend)));
}

export function suggestions(sc: SparkContext, data: string) {
  const lists = friendLists(sc, data).cache();
  const friendships = lists.flatMap(([user, friends]) => friends.map(friend => [inOrder(user, friend), true]));
  return lists
    .flatMap(([, friends]) => friends.flatMap((a, at) => friends.slice(at + 1).map(b => inOrder(a, b))))
    .map(pair => [pair, 1])
    .reduceByKey((a, b) => a + b)
    .subtractByKey(friendships)
    .sortBy(([pair, count]) => [-count, pair])
    .take(5);
}
