//! The kinds that the store has, and their fields.

use crate::store::db::database::Store;
use crate::store::error::StoreError;

impl Store {
    /// The names of the kinds, sorted: those of the imported books, and those that were saved.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn kinds(&self) -> Result<Vec<String>, StoreError> {
        self.column("SELECT DISTINCT kind FROM statistician_fields ORDER BY kind", [])
    }

    /// The names of a kind's fields, or `None` if there is no such kind.
    ///
    /// [`load`](Self::load) and [`find`](Self::find) take an unknown name for one that has no
    /// records yet. This tells the two apart.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn fields(&self, kind: &str) -> Result<Option<Vec<String>>, StoreError> {
        let query = "SELECT name FROM statistician_fields WHERE kind = ?1 GROUP BY name ORDER BY min(rowid)";
        let names: Vec<Option<String>> = self.column(query, [kind])?;
        Ok((!names.is_empty()).then(|| names.into_iter().flatten().collect()))
    }

    /// Where the records of a kind have a field, as in `Column::places`.
    pub(super) fn places(
        &self,
        kind: &str,
        field: &str,
    ) -> Result<Vec<Option<String>>, StoreError> {
        if self.is_version_1 {
            return Ok(vec![None]);
        }
        let query = "SELECT variant FROM statistician_fields WHERE kind = ?1 AND name = ?2
                     GROUP BY variant ORDER BY min(rowid)";
        let places = self.column(query, [kind, field])?;
        Ok(if places.is_empty() { vec![None] } else { places })
    }
}
