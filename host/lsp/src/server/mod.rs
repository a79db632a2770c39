//! The session: messages in, answers and diagnostics out.

mod notifications;

use crate::capabilities::{Client, items, watch_registration};
use crate::codes;
use crate::data::{self, Job, Report};
use crate::features::{self, Context};
use crate::problems::Problems;
use crate::workspace::Workspace;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use masterbelt_diagnostics::{Diagnostic, Locale, Registry};
use masterbelt_project::{Host, host_catalogs};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

enum Event {
    Message(Message),
    Unreadable(io::Error),
    Data(Report),
    EndOfInput,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    client: Client,
    locale: Locale,
    registry: Registry,
    workspace: Workspace,
    problems: Problems,
    data_jobs: Sender<Job>,
    /// Whether the analyses or the editor's diagnostics may be out of date.
    is_stale: bool,
    /// The buffers that have changed since diagnostics were last sent.
    edited: BTreeSet<PathBuf>,
    /// The roots of the projects whose data has been checked, or is being checked, since it last changed.
    data_checked: BTreeSet<PathBuf>,
}

/// Serves on standard input and output, and returns whether the editor ended the session in order.
///
/// Call it on a thread with a stack of [`masterbelt_project::STACK_SIZE`].
pub fn serve(host: Host, locale: Locale) -> io::Result<bool> {
    let (host, (sender, events)) = (Arc::new(host), channel());
    let reports = sender.clone();
    let data_jobs = data::start(Arc::clone(&host), move |report| drop(reports.send(Event::Data(report))))?;
    std::thread::Builder::new().spawn(move || read_messages(&sender))?;
    let server = Server {
        phase: Phase::Starting,
        client: Client::default(),
        locale,
        registry: host_catalogs().into_iter().chain([codes::catalog()]).collect(),
        workspace: Workspace::new(host),
        problems: Problems::default(),
        data_jobs,
        is_stale: false,
        edited: BTreeSet::new(),
        data_checked: BTreeSet::new(),
    };
    server.run(&events)
}

fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        let event = match Message::read(&mut input) {
            Ok(Some(message)) => Event::Message(message),
            Err(error) if error.kind() == io::ErrorKind::InvalidData => Event::Unreadable(error),
            Ok(None) | Err(_) => return drop(events.send(Event::EndOfInput)),
        };
        if events.send(event).is_err() {
            return;
        }
    }
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    message.into().write(&mut output)?;
    output.flush()
}

fn cancelled_request(event: &Event) -> Option<RequestId> {
    match event {
        Event::Message(Message::Notification(Notification { method, params }))
            if method == "$/cancelRequest" =>
        {
            serde_json::from_value(params["id"].clone()).ok()
        }
        _ => None,
    }
}

impl Server {
    fn run(mut self, events: &Receiver<Event>) -> io::Result<bool> {
        while let Ok(first) = events.recv() {
            let waiting: Vec<_> = std::iter::once(first).chain(events.try_iter()).collect();
            let cancelled: Vec<_> = waiting.iter().filter_map(cancelled_request).collect();
            for event in waiting {
                match event {
                    Event::Message(Message::Request(request)) if cancelled.contains(&request.id) => {
                        send(self.refusal(request.id, ErrorCode::RequestCanceled, &codes::cancelled()))?;
                    }
                    Event::Message(Message::Request(request)) => send(self.answer(request)?)?,
                    Event::Message(Message::Notification(notification)) if notification.method != "exit" => {
                        self.take_notice(notification)?;
                    }
                    Event::Message(Message::Notification(_)) | Event::EndOfInput => {
                        return Ok(self.phase == Phase::ShutDown);
                    }
                    Event::Message(Message::Response(_)) => {}
                    Event::Unreadable(error) => self.log(&codes::invalid_message(error))?,
                    Event::Data(report) => {
                        self.problems.reports.insert(report.files.root.clone(), report);
                        self.is_stale = true;
                    }
                }
            }
            self.catch_up()?;
        }
        Ok(false)
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<Response> {
        let (code, reason) = match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => return Ok(Response::new_ok(id, self.initialize(&params))),
            (Phase::Starting, _) => (ErrorCode::ServerNotInitialized, codes::not_initialized()),
            (Phase::Running, "initialize") | (Phase::ShutDown, _) => {
                (ErrorCode::InvalidRequest, codes::out_of_turn(method))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                return Ok(Response::new_ok(id, ()));
            }
            (Phase::Running, _) => {
                self.catch_up()?;
                let Self { workspace, client, registry, locale, .. } = &*self;
                let context = Context { workspace, client: *client, registry, locale: *locale };
                match catch_unwind(AssertUnwindSafe(|| features::answer(context, &method, params))) {
                    Ok(Ok(result)) => return Ok(Response { id, result: Some(result), error: None }),
                    Ok(Err(refusal)) => refusal,
                    Err(_) => (ErrorCode::InternalError, codes::internal_fault(method)),
                }
            }
        };
        Ok(self.refusal(id, code, &reason))
    }

    fn refusal(&self, id: RequestId, code: ErrorCode, reason: &Diagnostic) -> Response {
        Response::new_err(id, code as i32, self.registry.message(reason, self.locale))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.client = Client::new(&params["capabilities"]);
        self.workspace.documents.encoding = self.client.encoding;
        self.add_folders(
            items(&params["workspaceFolders"]).map(|folder| &folder["uri"]).chain([&params["rootUri"]]),
        );
        self.client.greeting()
    }

    fn add_folders<'a>(&mut self, uris: impl Iterator<Item = &'a Value>) {
        for uri in uris.filter_map(Value::as_str) {
            let folder = self.workspace.documents.add_folder(uri);
            self.workspace.consider_folder(folder);
        }
    }

    fn ask_to_watch(&self) -> io::Result<()> {
        send(Request::new(0.into(), "client/registerCapability".to_owned(), watch_registration()))
    }

    fn log(&self, error: &Diagnostic) -> io::Result<()> {
        const ERROR: u8 = 1;
        let params = json!({ "type": ERROR, "message": self.registry.message(error, self.locale) });
        send(Notification::new("window/logMessage".to_owned(), params))
    }

    /// Checks what has changed, and brings the editor's diagnostics up to date.
    fn catch_up(&mut self) -> io::Result<()> {
        const PUBLISH: &str = "textDocument/publishDiagnostics";
        if self.phase != Phase::Running || !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let edited = std::mem::take(&mut self.edited);
        let changes = catch_unwind(AssertUnwindSafe(|| {
            self.workspace.refresh();
            self.problems.changes(&self.workspace, &edited, &self.registry, self.locale)
        }));
        match changes {
            Ok(changes) => {
                changes.into_iter().try_for_each(|it| send(Notification::new(PUBLISH.to_owned(), it)))?
            }
            Err(_) => self.log(&codes::internal_fault(PUBLISH))?,
        }
        self.start_data_checks();
        Ok(())
    }

    fn start_data_checks(&mut self) {
        self.data_checked.retain(|root| self.workspace.projects.contains_key(root));
        for (root, configured) in &self.workspace.projects {
            if let (Some(project), None) = (&configured.project, &configured.failure)
                && self.data_checked.insert(root.clone())
            {
                let job = Job { project: Arc::clone(project), unsaved: self.workspace.documents.unsaved() };
                // The thread lives for as long as this sender does.
                let _ = self.data_jobs.send(job);
            }
        }
    }
}
