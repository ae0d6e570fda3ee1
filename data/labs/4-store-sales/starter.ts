import type { SparkContext } from "tsrdd";

/** The names of the products with no sale, in any order. */
export function unsoldProducts(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[product, revenue]` pair for each product that was sold, in any order. */
export function revenueByProduct(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}

/** A `[city, revenue]` pair for each city, the largest revenue first. */
export function revenueByCity(sc: SparkContext, data: string) {
  // Write your code here, and return the answer.
}
