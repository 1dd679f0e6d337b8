//! Lists of hosts in the formats of the programs that block them.
//!
//! ```text
//! 0.0.0.0 ads.example cdn.example       a hosts file
//! address=/ads.example/0.0.0.0          dnsmasq
//! ||ads.example^                        Adblock
//! ```

use std::net::IpAddr;

use dictio::Cell;

use super::intake::Intake;
use super::places::Places;
use super::sample::Sample;
use super::text::Text;
use crate::error::{Cause, Error};

/// The address that starts a line of a hosts file, and the rest.
pub fn entry(line: &str) -> Option<(IpAddr, &str)> {
    let (address, names) = line.split_once(char::is_whitespace)?;
    Some((address.split('%').next()?.parse().ok()?, names))
}

/// With other addresses than these, it may as well be a list of addresses with their labels.
pub fn is_hosts_file(it: &Sample<'_>) -> bool {
    let is_blocked = |line: &str| entry(line).is_some_and(|(address, _)| leads_nowhere(address));
    let names_localhost = |line: &str| {
        entry(line)
            .is_some_and(|(_, names)| names.split_whitespace().any(|name| name == "localhost"))
    };
    let is_known = it.file_name_is("hosts") || (it.any(names_localhost) && !it.has_tabs());
    let has_own_columns = it.options.names_terms() && it.has_tabs();
    !has_own_columns
        && (most_rules(it, is_blocked)
            || (is_known && most_rules(it, |line| entry(line).is_some())))
}

fn leads_nowhere(address: IpAddr) -> bool {
    address.is_loopback() || address.is_unspecified()
}

/// In these formats any line that starts with `#` is a comment, and does not count.
fn most_rules(it: &Sample<'_>, is_so: impl Fn(&str) -> bool) -> bool {
    it.share(is_so) > 0.5 * it.share(|line| !line.starts_with('#'))
}

pub fn read_hosts_file(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    read(text, intake, "#", "not an address and its hosts", |line| match entry(line) {
        Some((_, names)) => Some(names.split('#').next()?.split_whitespace().collect()),
        None => (!line.contains(char::is_whitespace)).then(|| vec![line]),
    })
}

fn dnsmasq_rule(line: &str) -> Option<&str> {
    ["address=/", "server=/", "local=/"].iter().find_map(|start| line.strip_prefix(start))
}

pub fn is_dnsmasq(it: &Sample<'_>) -> bool {
    most_rules(it, |line| dnsmasq_rule(line).is_some())
}

pub fn read_dnsmasq(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    read(text, intake, "#", "not a rule of dnsmasq that names hosts", |line| {
        let (hosts, _address) = dnsmasq_rule(line)?.rsplit_once('/')?;
        Some(hosts.split('/').map(|host| host.trim_start_matches(['*', '.'])).collect())
    })
}

fn adblock_rule(line: &str) -> Option<&str> {
    line.strip_prefix("||")?.strip_suffix('^').filter(|host| is_host(host))
}

fn is_adblock_header(line: &str) -> bool {
    line.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("[adblock")) && line.ends_with(']')
}

pub fn is_adblock(it: &Sample<'_>) -> bool {
    let is_rule = |line: &str| {
        line.strip_prefix("||")
            .and_then(|rule| rule.split_once('^'))
            .is_some_and(|(host, _)| is_host(host))
    };
    is_adblock_header(it.top()) || it.any(is_rule)
}

pub fn read_adblock(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    read(text, intake, "!", "of Adblock's rules, only those like ||host^ can be read", |line| {
        match is_adblock_header(line) {
            true => Some(Vec::new()),
            false => adblock_rule(line).map(|host| vec![host]),
        }
    })
}

fn is_host(name: &str) -> bool {
    name.contains(char::is_alphanumeric)
        && name.chars().all(|c| c.is_alphanumeric() || "-._".contains(c))
}

/// The names that every machine has for itself.
fn is_local(host: &str) -> bool {
    let host = host.to_ascii_lowercase();
    let host = host.split_once(".localdomain").map_or(&*host, |(host, _)| host);
    matches!(
        host,
        "localhost" | "localhost4" | "localhost6" | "local" | "broadcasthost" | "loopback"
    ) || (host.starts_with("ip6-") && !host.contains('.'))
        || host.parse::<IpAddr>().is_ok_and(leads_nowhere)
}

/// `hosts_of` gives `None` for a line that is at fault.
fn read(
    text: &Text,
    intake: &mut Intake<'_>,
    comment: &str,
    fault: &'static str,
    hosts_of: impl Fn(&str) -> Option<Vec<&str>>,
) -> Result<(), Error> {
    intake.take_domain_boundary();
    intake.change_options().comments.markers.push(comment.into());
    let options = intake.options.clone();
    let places = Places::of_pairs(&options, ["host", "label"])?;
    for (number, line) in text.lines(&options) {
        let taken = line.and_then(|line| {
            let line = line.trim_matches(dictio::white_space::is_blank);
            let hosts = if line.is_empty() { Some(Vec::new()) } else { hosts_of(line) };
            let hosts =
                hosts.filter(|hosts| hosts.iter().all(|host| is_host(host) || is_local(host)));
            let mut hosts = hosts
                .ok_or_else(|| Cause::BadRow(fault).on_line(number))?
                .into_iter()
                .filter(|host| !is_local(host));
            hosts.try_for_each(|host| {
                intake.take(number, &[Cell::from(host.trim_end_matches('.'))], &places)
            })
        });
        taken.or_else(|error| intake.skip(error))?;
    }
    Ok(())
}
