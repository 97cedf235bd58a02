//! A part of a Word file as a tree of elements, named without their namespaces.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::read::{ReadError, limits};

#[derive(Debug, Default)]
pub(super) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
}

impl Element {
    fn new(tag: &BytesStart) -> Self {
        let pairs =
            tag.attributes().flatten().map(|it| (it.key.local_name().as_ref().to_owned(), it.value.into_owned()));
        Self { name: tag.local_name().as_ref().to_owned(), attributes: pairs.collect(), ..Self::default() }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The first element of that name at any depth.
    pub(super) fn find(&self, name: &str) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.name == name { Some(child) } else { child.find(name) })
    }

    /// A property of a paragraph, run, row, cell or piece of an equation.
    pub(super) fn property(&self, name: &str) -> Option<&Self> {
        self.children.iter().filter(|child| child.name.ends_with("Pr")).find_map(|all| all.child(name))
    }

    pub(super) fn value(&self, property: &str) -> Option<&str> {
        self.property(property)?.attribute("val")
    }

    /// Whether a property is there and not switched off.
    pub(super) fn is(&self, property: &str) -> bool {
        self.property(property).is_some_and(|it| !matches!(it.attribute("val"), Some("0" | "false" | "off")))
    }
}

/// The part's root, under a nameless element.
pub(super) fn parse(bytes: &[u8]) -> Result<Element, ReadError> {
    let damaged = |cause: &dyn ToString| ReadError::Damaged("Word file", cause.to_string());
    let source = encoding_rs::UTF_8.decode(bytes).0;
    let mut reader = Reader::from_str(&source);
    let (mut outer, mut open) = (Vec::new(), Element::default());
    loop {
        match reader.read_event().map_err(|cause| damaged(&cause))? {
            Event::Start(tag) => {
                outer.push(std::mem::replace(&mut open, Element::new(&tag)));
                limits::NESTING.check(outer.len())?;
            }
            Event::Empty(tag) => open.children.push(Element::new(&tag)),
            Event::End(_) => {
                let closed = std::mem::replace(&mut open, outer.pop().unwrap_or_default());
                open.children.push(closed);
            }
            Event::Text(text) => open.text += &text.xml10_content(),
            Event::CData(text) => open.text += &text.xml10_content(),
            Event::GeneralRef(name) => {
                open.text.extend(name.resolve_char_ref().ok().flatten());
                open.text.extend(resolve_xml_entity(&name));
            }
            Event::Eof if outer.is_empty() => return Ok(open),
            Event::Eof => return Err(damaged(&"its text is cut off")),
            _ => {}
        }
    }
}
