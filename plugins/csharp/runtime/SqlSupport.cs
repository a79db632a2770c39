// Runs statements, and knows the database's columns.

using System;
using System.Collections.Generic;
using System.Data.Common;
using System.Threading;
using System.Threading.Tasks;

namespace Runtime
{
    /// <summary>A column as the export declares it.</summary>
    internal readonly struct MasterbeltColumn
    {
        private MasterbeltColumn(string name, string storage, bool optional) => (Name, Storage, Optional) = (name, storage, optional);

        public string Name { get; }

        public string Storage { get; }

        public bool Optional { get; }

        public static MasterbeltColumn Integer(string name) => new(name, "INTEGER", false);

        public static MasterbeltColumn Real(string name) => new(name, "REAL", false);

        public static MasterbeltColumn Text(string name) => new(name, "TEXT", false);

        /// <summary>JSON text, which an export has only with the option <c>composites: json</c>.</summary>
        public static MasterbeltColumn Composite(string name) => new(name, "TEXT", true);
    }

    /// <summary>Runs statements on a connection, one at a time: ADO.NET connections are not safe to share.</summary>
    internal sealed class SqlSupport
    {
        private readonly DbConnection connection;
        private readonly SemaphoreSlim turn = new(1, 1);
        private readonly Dictionary<(string Table, string Column), string> storages = new();

        private SqlSupport(DbConnection connection) => this.connection = connection;

        public static async Task<SqlSupport> Open(DbConnection connection, CancellationToken cancellationToken)
        {
            var database = new SqlSupport(connection ?? throw new ArgumentNullException(nameof(connection)));
            var sql = new SqlFragment().Append(
                "SELECT t.name, c.name, c.type FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'");
            var columns = await database
                .Query(sql, row => (row[0].String(), row[1].String(), row[2].String()), cancellationToken)
                .ConfigureAwait(false);
            foreach (var (table, column, storage) in columns)
            {
                database.storages[(table, column)] = storage == "INT" ? "INTEGER" : storage;
            }
            return database;
        }

        /// <summary>Whether a column exists. It throws when the database was exported from another schema.</summary>
        public bool Has(string table, MasterbeltColumn column)
        {
            var exists = storages.TryGetValue((table, column.Name), out var storage);
            return (exists ? storage == column.Storage : column.Optional)
                ? exists
                : throw new FormatException(
                    $"The database has no {column.Storage} column \"{column.Name}\" in a table \"{table}\". Export it again.");
        }

        public async Task<IReadOnlyList<T>> Query<T>(SqlFragment sql, Func<MasterbeltRow, T> scan, CancellationToken cancellationToken)
        {
            await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
            try
            {
                using var command = connection.CreateCommand();
                command.CommandText = sql.ToString();
                for (var i = 0; i < sql.Parameters.Count; i++)
                {
                    var parameter = command.CreateParameter();
                    parameter.ParameterName = SqlFragment.ParameterName(i);
                    parameter.Value = sql.Parameters[i];
                    command.Parameters.Add(parameter);
                }

                using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                var rows = new List<T>();
                while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    rows.Add(scan(new(reader, 0)));
                }
                cancellationToken.ThrowIfCancellationRequested();
                return rows;
            }
            catch (DbException error) when (cancellationToken.IsCancellationRequested)
            {
                // A provider reports an interrupted statement as an error of its own.
                throw new OperationCanceledException(error.Message, error, cancellationToken);
            }
            finally
            {
                turn.Release();
            }
        }
    }
}
