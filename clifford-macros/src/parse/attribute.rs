//! The attribute `#[fuse(path)]`, and the item that it is on.

use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{
    Attribute, Error, Ident, Item, ItemFn, LitStr, Path, Result, Token, Visibility, braced,
    parenthesized,
};

use super::{Input, Language, conditional, has_jacobian, nesting, shader};

const USAGE: &str =
    "write `#[fuse(pga3)]`, with the path of a module that `clifford_algebra!` made";

const KEYS: &str = "after the algebra, `#[fuse]` takes `with = [module, ..]`, `shader = [wgsl, ..]` and `gpu`, each once";

/// The attributes that change nothing of what an item computes.
const INERT: &str = "allow cfg cfg_attr clippy cold deny deprecated derive doc expect export_name \
    forbid inline jacobian must_use no_mangle non_exhaustive repr rustfmt track_caller unsafe warn";

/// What stands in the brackets of the attribute.
pub struct Arguments {
    /// The module of the algebra.
    pub path: Path,
    pub languages: Vec<Language>,
    /// Whether it has the key `gpu`.
    pub is_for_gpu: bool,
    /// The other fused modules that it may use.
    pub with: Vec<Path>,
    /// The text of each of those, as far as they have been asked.
    pub texts: Vec<String>,
}

impl Arguments {
    /// The name of each module in `with`.
    pub fn names(&self) -> Vec<String> {
        self.with
            .iter()
            .map(|path| path.segments[path.segments.len() - 1].ident.unraw().to_string())
            .collect()
    }
}

/// What the hidden macro of an algebra passes on.
pub struct Fusion {
    /// All that stands before the item.
    pub head: TokenStream,
    pub algebra: Input,
    /// The methods of a ready-made algebra, packed.
    pub methods: String,
    pub arguments: Arguments,
    pub item: TokenStream,
}

pub fn attribute_arguments(arguments: TokenStream) -> Result<Arguments> {
    let both = |stream: ParseStream<'_>| {
        let span = if stream.is_empty() { Span::call_site() } else { stream.span() };
        let path = Path::parse_mod_style(stream).map_err(|_| Error::new(span, USAGE))?;
        let mut arguments = Arguments {
            path,
            languages: Vec::new(),
            is_for_gpu: false,
            with: Vec::new(),
            texts: Vec::new(),
        };
        while !stream.is_empty() {
            stream.parse::<Token![,]>().map_err(|error| Error::new(error.span(), USAGE))?;
            let span = stream.span();
            if stream.is_empty() {
                break;
            }
            let key = stream.parse::<Option<Ident>>()?;
            match key.filter(|key| (key == "gpu") != stream.parse::<Token![=]>().is_ok()) {
                Some(key) if key == "gpu" && !arguments.is_for_gpu => arguments.is_for_gpu = true,
                Some(key) if key == "shader" && arguments.languages.is_empty() => {
                    arguments.languages = shader::languages(stream)?;
                }
                Some(key)
                    if key == "with"
                        && arguments.with.is_empty()
                        && stream.peek(syn::token::Bracket) =>
                {
                    let list;
                    syn::bracketed!(list in stream);
                    arguments.with.extend(list.parse_terminated(Path::parse_mod_style, Token![,])?);
                }
                _ => return Err(Error::new(span, KEYS)),
            }
        }
        let names = arguments.names();
        match (0..names.len()).find(|&place| names[..place].contains(&names[place])) {
            Some(place) => Err(Error::new_spanned(
                &arguments.with[place],
                "two of these have one name; import one under another",
            )),
            None => Ok(arguments),
        }
    };
    both.parse2(arguments)
}

/// `{ declaration } "methods" (arguments) "text of a module".. item`
pub fn fusion(tokens: TokenStream) -> Result<Fusion> {
    let all = tokens.clone();
    let parts = |stream: ParseStream<'_>| {
        let (declaration, arguments);
        braced!(declaration in stream);
        let algebra = super::input(declaration.parse()?)?;
        let methods = stream.parse::<LitStr>()?.value();
        parenthesized!(arguments in stream);
        let mut arguments = attribute_arguments(arguments.parse()?)?;
        while let Some(text) = stream.parse::<Option<LitStr>>()? {
            arguments.texts.push(text.value());
        }
        let head = all.into_iter().take(3 + arguments.texts.len()).collect();
        Ok(Fusion { head, algebra, methods, arguments, item: stream.parse()? })
    };
    parts.parse2(tokens)
}

/// Any item, without the parts that a `cfg` turns off.
pub fn item(tokens: TokenStream) -> Result<Item> {
    nesting::check(tokens.clone())?;
    let text = tokens.to_string();
    let mut item = syn::parse2(tokens)?;
    conditional::drop_what_is_off(&mut item, &text);
    Ok(item)
}

/// A function, or a module with its items in braces.
pub fn fused_item(tokens: TokenStream, languages: &[Language]) -> Result<Item> {
    match item(tokens)? {
        Item::Fn(function) if !languages.is_empty() => {
            let message = "`shader` adds constants to a module; put this function in one";
            Err(Error::new(function.sig.ident.span(), message))
        }
        mut item @ (Item::Fn(_) | Item::Mod(syn::ItemMod { content: Some(_), .. })) => {
            let mut attributes = Attributes(Ok(()));
            attributes.visit_item_mut(&mut item);
            attributes.0.map(|()| item)
        }
        _ => {
            let message = "`#[fuse]` goes on a function, or on a module with its items in braces";
            Err(Error::new(Span::call_site(), message))
        }
    }
}

/// Finds the first attribute that may be a macro, which could rewrite what the interpreter reads.
struct Attributes(Result<()>);

impl VisitMut for Attributes {
    fn visit_attribute_mut(&mut self, attribute: &mut Attribute) {
        let name = &attribute.path().segments[0].ident;
        if self.0.is_ok() && !INERT.split_whitespace().any(|known| name == known) {
            let message = format!(
                "the macro cannot tell what `#[{name}]` does to this; move it out of `#[fuse]`"
            );
            self.0 = Err(Error::new_spanned(attribute.path(), message));
        }
    }

    // What follows a `derive` belongs to that, which cannot change the struct.
    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        let before = item.attrs.iter_mut().take_while(|x| !x.path().is_ident("derive"));
        before.for_each(|attribute| self.visit_attribute_mut(attribute));
    }

    fn visit_item_enum_mut(&mut self, item: &mut syn::ItemEnum) {
        let before = item.attrs.iter_mut().take_while(|x| !x.path().is_ident("derive"));
        before.for_each(|attribute| self.visit_attribute_mut(attribute));
    }

    // No fused function can call a test.
    fn visit_item_fn_mut(&mut self, item: &mut ItemFn) {
        if !item.attrs.iter().any(|attribute| attribute.path().is_ident("test")) {
            syn::visit_mut::visit_item_fn_mut(self, item);
        }
    }
}

/// Whether a function of a `#[fuse]` module is fused. The others are only inlined into those.
pub fn is_fused(function: &ItemFn) -> bool {
    let is_cold = function.attrs.iter().any(|attribute| attribute.path().is_ident("cold"));
    has_jacobian(function) || !is_cold && !matches!(function.vis, Visibility::Inherited)
}

pub fn fused_functions(item: &Item) -> Vec<&ItemFn> {
    let functions = inner_items(item).iter().filter_map(|item| match item {
        Item::Fn(function) => Some(function),
        _ => None,
    });
    functions.filter(|function| matches!(item, Item::Fn(_)) || is_fused(function)).collect()
}

/// The items of a module, or a function itself.
pub fn inner_items(item: &Item) -> &[Item] {
    match item {
        Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => items,
        _ => std::slice::from_ref(item),
    }
}
