//! A type as Prolog sees it. Once it is made, every mistake in its options has been reported.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{
    Data, DeriveInput, Error, Fields, Generics, Ident, Member, Path, Type, WherePredicate,
    parse_quote,
};

use crate::names::Style;
use crate::options::Options;

const OF_STRUCT: &[&str] = &["rename", "rename_all", "transparent", "dict", "crate"];
const OF_ENUM: &[&str] = &["rename", "rename_all", "crate"];
const OF_VARIANT: &[&str] = &["rename", "rename_all", "transparent", "dict"];
const OF_FIELD: &[&str] = &["rename", "default", "skip", "string", "dict", "serde"];

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    /// The path of `prolog_rt`.
    pub runtime: Path,
    /// What a type error calls it.
    pub name: String,
    pub shapes: Vec<Shape<'a>>,
}

/// A struct, or a variant of an enum.
pub struct Shape<'a> {
    /// `Self` or `Self::Variant`.
    pub path: Path,
    pub name: String,
    pub form: Form,
    pub fields: Vec<Field<'a>>,
    pub skipped: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Compound,
    Dict,
    Transparent,
}

pub struct Field<'a> {
    pub member: Member,
    pub of_type: &'a Type,
    /// The variable that holds its value or its term.
    pub local: Ident,
    /// Its name in a dict.
    pub key: String,
    /// The words with which an error names it.
    pub place: String,
    pub route: Route,
    pub has_default: bool,
}

/// How the value of a field is converted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Own,
    String,
    Dict,
    Serde,
}

impl<'a> Model<'a> {
    pub fn of(input: &'a DeriveInput) -> syn::Result<Model<'a>> {
        let (options, variants) = match &input.data {
            Data::Struct(_) => (Options::of(&input.attrs, "a struct", OF_STRUCT)?, Vec::new()),
            Data::Enum(data) => {
                (Options::of(&input.attrs, "an enum", OF_ENUM)?, data.variants.iter().collect())
            }
            Data::Union(data) => {
                let message = "a union has no term, as nothing says which of its fields is set";
                return Err(Error::new_spanned(data.union_token, message));
            }
        };
        let (name, owner) = (name_of(&input.ident, &options, Style::Snake), input.ident.unraw());
        let mut shapes: Vec<Shape> = Vec::new();
        if let Data::Struct(data) = &input.data {
            let owner = owner.to_string();
            shapes.push(Shape::of(
                parse_quote!(Self),
                &owner,
                name.clone(),
                &data.fields,
                &options,
            )?);
        }
        let style = style_of(&options)?;
        for variant in variants {
            let (own, ident) =
                (Options::of(&variant.attrs, "a variant", OF_VARIANT)?, &variant.ident);
            let (owner, name) =
                (format!("{owner}::{}", ident.unraw()), name_of(ident, &own, style));
            let shape = Shape::of(parse_quote!(Self::#ident), &owner, name, &variant.fields, &own)?;
            if let Some(term) = shape.term()
                && shapes.iter().any(|earlier| earlier.term().as_ref() == Some(&term))
            {
                let message = format!("an earlier variant is also `{term}`; give one a `rename`");
                return Err(Error::new(ident.span(), message));
            }
            shapes.push(shape);
        }
        let runtime =
            options.text("crate").map_or(Ok(parse_quote!(::prolog_rt)), |it| it.parse())?;
        Ok(Model { input, runtime, name, shapes })
    }

    /// The type's generics with what a derive needs of them.
    ///
    /// A field that converts itself gives `bound` to the parameters that it names, since a bound on
    /// its whole type would never end if that is recursive. `of_whole` gives the bounds of others.
    pub fn generics(
        &self,
        bound: &TokenStream,
        supertrait: TokenStream,
        of_whole: impl Fn(&Field, bool) -> Vec<TokenStream>,
    ) -> Generics {
        let mut generics = self.input.generics.clone();
        let parameters: Vec<&Ident> =
            self.input.generics.type_params().map(|it| &it.ident).collect();
        let mut predicates: Vec<WherePredicate> = Vec::new();
        for shape in &self.shapes {
            let fields = shape.fields.iter().map(|field| (field, false));
            for (field, is_skipped) in fields.chain(shape.skipped.iter().map(|field| (field, true)))
            {
                let of_type = field.of_type;
                let is_named = |it: &&&Ident| names(of_type.to_token_stream(), it);
                let named: Vec<_> = parameters.iter().filter(is_named).collect();
                if !is_skipped && matches!(field.route, Route::Own | Route::Dict) {
                    predicates.extend(
                        named.iter().map(|it| -> WherePredicate { parse_quote!(#it: #bound) }),
                    );
                }
                for bound in of_whole(field, is_skipped).iter().filter(|_| !named.is_empty()) {
                    predicates.push(parse_quote!(#of_type: #bound));
                }
            }
        }
        if !parameters.is_empty() {
            let (name, arguments) = (&self.input.ident, self.input.generics.split_for_impl().1);
            predicates.push(parse_quote!(#name #arguments: #supertrait));
        }
        generics.make_where_clause().predicates.extend(predicates);
        generics
    }
}

impl<'a> Shape<'a> {
    fn of(
        path: Path,
        owner: &str,
        name: String,
        fields: &'a Fields,
        options: &Options,
    ) -> syn::Result<Shape<'a>> {
        options.exclude("transparent", &["dict", "rename"])?;
        let form = match (options.has("dict"), options.has("transparent")) {
            (true, _) => Form::Dict,
            (_, true) => Form::Transparent,
            _ => Form::Compound,
        };
        if form != Form::Dict {
            options.refuse(&["rename_all"], "names the keys of a dict, so it needs `dict`")?;
        } else if matches!(fields, Fields::Unnamed(_)) {
            options.refuse(&["dict"], "needs named fields, which become the keys")?;
        }
        let mut shape = Shape { path, name, form, fields: Vec::new(), skipped: Vec::new() };
        for (position, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
            let own = Options::of(&field.attrs, "a field", OF_FIELD)?;
            own.exclude("skip", &["rename", "default", "string", "dict", "serde"])?;
            own.exclude("serde", &["string", "dict"])?;
            own.exclude("dict", &["string"])?;
            if form != Form::Dict {
                let reason = format!("is for the keys of a dict; give `{owner}` the option `dict`");
                own.refuse(&["rename", "default"], &reason)?;
            }
            let (key, written) = match &member {
                Member::Named(ident) => {
                    (name_of(ident, &own, style_of(options)?), ident.unraw().to_string())
                }
                Member::Unnamed(_) => (String::new(), position.to_string()),
            };
            let is_taken = shape.fields.iter().any(|earlier| earlier.key == key);
            if form == Form::Dict && is_taken && !own.has("skip") {
                return Err(Error::new_spanned(
                    member,
                    format!("an earlier field has the key `{key}`"),
                ));
            }
            let routes =
                [("string", Route::String), ("dict", Route::Dict), ("serde", Route::Serde)];
            let list = if own.has("skip") { &mut shape.skipped } else { &mut shape.fields };
            list.push(Field {
                member,
                of_type: &field.ty,
                local: format_ident!("__field{position}", span = Span::mixed_site()),
                key,
                place: format!("in the field `{written}` of `{owner}`"),
                route: routes.iter().find(|it| own.has(it.0)).map_or(Route::Own, |it| it.1),
                has_default: own.has("default"),
            });
        }
        if shape.fields.len() != 1 {
            options.refuse(&["transparent"], "needs exactly one field that is not skipped")?;
        }
        Ok(shape)
    }

    /// What tells its terms from those of other variants.
    fn term(&self) -> Option<String> {
        match self.form {
            Form::Compound => Some(format!("{}/{}", self.name, self.fields.len())),
            Form::Dict => Some(format!("{}{{...}}", self.name)),
            Form::Transparent => None,
        }
    }
}

fn name_of(ident: &Ident, options: &Options, style: Style) -> String {
    options.text("rename").map_or_else(|| style.apply(ident), |name| name.value())
}

fn style_of(options: &Options) -> syn::Result<Style> {
    options.text("rename_all").map_or(Ok(Style::default()), Style::named)
}

fn names(tokens: TokenStream, parameter: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *parameter,
        TokenTree::Group(group) => names(group.stream(), parameter),
        _ => false,
    })
}
