import type { SparkContext } from "tsrdd";

const sales = (sc: SparkContext, data: string) => sc.csvFile(`${data}/sales.csv`);
const prices = (sc: SparkContext, data: string) =>
  sc.csvFile(`${data}/products.csv`).map(row => [row.product, Number(row.price)]);

export function unsoldProducts(sc: SparkContext, data: string) {
  return prices(sc, data)
    .keys()
    .subtract(
      sales(sc, data)
        .map(row => row.product)
        .distinct(),
    );
}

export function revenueByProduct(sc: SparkContext, data: string) {
  return sales(sc, data)
    .map(row => [row.product, Number(row.quantity)])
    .reduceByKey((a, b) => a + b)
    .join(prices(sc, data))
    .mapValues(([quantity, price]) => quantity * price);
}

export function revenueByCity(sc: SparkContext, data: string) {
  const priceOf = sc.broadcast(prices(sc, data).collectAsMap());
  const cityOf = sc.broadcast(
    sc
      .csvFile(`${data}/stores.csv`)
      .map(row => [row.store, row.city])
      .collectAsMap(),
  );
  return sales(sc, data)
    .map(row => [cityOf.value.get(row.store)!, Number(row.quantity) * priceOf.value.get(row.product)!])
    .reduceByKey((a, b) => a + b)
    .sortBy(([, revenue]) => revenue, false);
}
