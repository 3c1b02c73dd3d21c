// Many values as one parameter, which takes a fraction of the time of a parameter for each.
import { type Column, type SQL, sql } from "drizzle-orm";

/** @param values Hex or digits: none has a comma. */
export function arrayOf(values: readonly (string | bigint)[], type: string): SQL {
  return sql`string_to_array(${values.join()}, ',')::${sql.raw(type)}[]`;
}

export function among(column: Column, values: readonly (string | bigint)[]): SQL {
  return sql`${column} = any(${arrayOf(values, column.getSQLType())})`;
}
