const table = (sc, data, name, key) => sc.csvFile(`${data}/${name}.csv`).keyBy(row => row[key]);
const priced = (sc, data) =>
  table(sc, data, "sales", "product")
    .join(table(sc, data, "products", "product"))
    .values()
    .map(([sale, { price }]) => ({ ...sale, revenue: sale.quantity * price }));
export const unsoldProducts = (sc, data) =>
  table(sc, data, "products", "product")
    .subtractByKey(table(sc, data, "sales", "product"))
    .keys();
export const revenueByProduct = (sc, data) =>
  priced(sc, data)
    .map(sale => [sale.product, sale.revenue])
    .reduceByKey((a, b) => a + b);
export const revenueByCity = (sc, data) =>
  priced(sc, data)
    .keyBy(sale => sale.store)
    .join(table(sc, data, "stores", "store"))
    .map(([, [sale, store]]) => [store.city, sale.revenue])
    .reduceByKey((a, b) => a + b)
    .sortBy(pair => -pair[1]);
