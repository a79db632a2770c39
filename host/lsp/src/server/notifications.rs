//! What the editor tells of buffers, files and folders.

use super::{Phase, Server};
use crate::capabilities::items;
use crate::codes;
use crate::documents::{Document, real_path_of};
use crate::workspace::{is_configuration, is_module};
use lsp_server::Notification;
use serde::Deserialize;
use serde_json::Value;
use std::path::{Path, PathBuf};

impl Server {
    pub(super) fn take_notice(
        &mut self,
        Notification { method, params }: Notification,
    ) -> std::io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        if method == "initialized" && self.client.watches_on_request {
            self.ask_to_watch()?;
        }
        self.apply(&method, &params)
            .or_else(|error| self.log(&codes::invalid_message(format!("{method}: {error}"))))
    }

    fn apply(&mut self, method: &str, params: &Value) -> serde_json::Result<()> {
        let document = &params["textDocument"];
        let path = || <&str>::deserialize(&document["uri"]).map(real_path_of);
        match method {
            "initialized" => {}
            "textDocument/didOpen" => self.open(path()?, document)?,
            "textDocument/didChange" => {
                let (path, changes) = (path()?, Vec::deserialize(&params["contentChanges"])?);
                self.workspace.documents.edit(&path, i32::deserialize(&document["version"])?, changes);
                self.workspace.forget_analyses_of(&path);
                self.edited.insert(path);
            }
            "textDocument/didSave" => self.file_changed(&path()?),
            "textDocument/didClose" => {
                let path = path()?;
                let buffer = self.workspace.documents.open.remove(&path);
                if buffer.is_some_and(|buffer| differs_from_disk(&path, &buffer.text)) {
                    self.file_changed(&path);
                }
            }
            "workspace/didChangeWatchedFiles" => {
                let uris = items(&params["changes"]).filter_map(|change| change["uri"].as_str());
                let inputs: Vec<_> = uris.map(real_path_of).filter(|path| self.may_be_input(path)).collect();
                inputs.iter().for_each(|path| self.file_changed(path));
                self.is_stale |= !inputs.is_empty();
                return Ok(());
            }
            "workspace/didChangeWorkspaceFolders" => {
                for removed in items(&params["event"]["removed"]).filter_map(|folder| folder["uri"].as_str())
                {
                    self.workspace.leave_folder(&real_path_of(removed));
                }
                self.add_folders(items(&params["event"]["added"]).map(|folder| &folder["uri"]));
            }
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }

    fn open(&mut self, path: PathBuf, item: &Value) -> serde_json::Result<()> {
        let document = Document {
            uri: item["uri"].as_str().and_then(|uri| uri.parse().ok()),
            version: i32::deserialize(&item["version"])?,
            text: String::deserialize(&item["text"])?,
            is_module: is_module(&path) || item["languageId"] == "masterbelt" && !is_configuration(&path),
        };
        self.workspace.documents.open.insert(path.clone(), document);
        // It may be the file that an import has been missing.
        self.workspace.forget_all();
        self.edited.insert(path);
        Ok(())
    }

    /// The editor also reports outputs, and files that are none of a project's business.
    fn may_be_input(&self, path: &Path) -> bool {
        is_module(path)
            || is_configuration(path)
            || self.workspace.projects.keys().any(|root| self.concerns_data(root, path))
    }

    /// `path` may be a folder that was moved or removed.
    fn concerns_data(&self, root: &Path, path: &Path) -> bool {
        match self.problems.reports.get(root) {
            Some(report) => report.inputs.iter().any(|input| input.starts_with(path)),
            // The first check is still running, and may have read the file already.
            None => self.data_checked.contains(root) && path.starts_with(root),
        }
    }

    fn file_changed(&mut self, path: &Path) {
        self.workspace.forget_all();
        if let Some(folder) = path.parent().filter(|_| is_configuration(path)) {
            self.workspace.consider_folder(folder.to_owned());
        }
        let is_unaffected = |root: &&PathBuf| !path.starts_with(root) && !self.concerns_data(root, path);
        self.data_checked = self.data_checked.iter().filter(is_unaffected).cloned().collect();
    }
}

fn differs_from_disk(path: &Path, text: &str) -> bool {
    std::fs::read(path).ok().is_none_or(|bytes| bytes != text.as_bytes())
}
