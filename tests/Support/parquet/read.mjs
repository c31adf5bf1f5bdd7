// Prints a Parquet file as JSON: each column's name and type, and the rows. Numbers are text, so that none loses a digit.
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet'

const file = await asyncBufferFromFile(process.argv[2])
const columns = (await parquetMetadataAsync(file)).schema.slice(1).map(({ name, type }) => ({ name, type }))
const rows = (await parquetReadObjects({ file })).map(row => columns.map(({ name }) => row[name]?.toString() ?? null))
process.stdout.write(JSON.stringify({ columns, rows }))
